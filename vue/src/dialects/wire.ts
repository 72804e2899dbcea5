// What the dialects have in common: addresses, JSON and the size limit.
import type { Endpoint } from "../core/dialect.js";
import { PatchbayError, refusal } from "../core/errors.js";
import { fieldsOf, type Fields } from "../core/values.js";

export type Query = Record<string, string | string[] | undefined>;

const DEFAULT_MAX_BYTES = 1_000_000;

export function urlOf(endpoint: Endpoint, path: string, query: Query = {}): URL {
  const page = (globalThis as { location?: Location }).location?.origin;
  const base = endpoint.url ?? "/";
  if (!page && !base.includes("://")) {
    throw new PatchbayError("invalid", "Outside a browser, a connection needs an absolute url.");
  }
  const url = new URL(base, page);
  url.pathname = url.pathname.replace(/\/$/, "") + path;
  for (const [name, value] of Object.entries({ ...endpoint.query, ...query })) {
    for (const each of [value ?? []].flat()) {
      url.searchParams.append(name, each);
    }
  }
  return url;
}

/** How the dialects other than Socket.IO name the client and its namespace. */
export function identity({ namespace }: Endpoint, token: string | undefined): Query {
  return { token, namespace: namespace === "/" ? undefined : namespace };
}

export function bytesOf(value: unknown): Uint8Array<ArrayBuffer> | undefined {
  if (ArrayBuffer.isView(value)) {
    return new Uint8Array(value.buffer as ArrayBuffer, value.byteOffset, value.byteLength);
  }
  return value instanceof ArrayBuffer ? new Uint8Array(value) : undefined;
}

/** JSON in which bytes are what `writeBytes` makes of them. */
export function toJson(value: unknown, writeBytes: (bytes: Uint8Array) => unknown = toBase64) {
  // The holder has the value as it was before any `toJSON`, which Node's Buffer has.
  return JSON.stringify(value ?? null, function (this: Fields, key, converted: unknown) {
    const bytes = bytesOf(this[key]);
    if (this[key] instanceof Blob) {
      throw new PatchbayError("invalid", "A Blob cannot be sent. Send its arrayBuffer().");
    }
    return bytes ? writeBytes(bytes) : converted;
  });
}

/** Undefined if the text is not JSON. */
export function fromJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function sizeOf(data: string | Uint8Array): number {
  return (typeof data === "string" ? new TextEncoder().encode(data) : data).length;
}

/** The server would close the connection, which looks like a network fault and loses other calls. */
export function checkSize(size: number, limit = DEFAULT_MAX_BYTES): void {
  if (size > limit) {
    const message = `The message was not sent: it has ${size} bytes, and the limit is ${limit}.`;
    throw new PatchbayError("too-large", message);
  }
}

export function refusalIn(response: Response, body: string): PatchbayError {
  const { message, parameters } = fieldsOf(fromJson(body));
  return refusal(message ?? `The server answered ${response.status}.`, response.status, parameters);
}

/** Reads the `{id, value}` in which three dialects report progress. */
export function progressIn(report: unknown): [id: number, value: unknown] {
  const { id, value } = fieldsOf(report);
  return [Number(id), value];
}

function toBase64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}
