import { RawFrames } from "../core/api.js";
import type { Admission, Endpoint, Receiver } from "../core/dialect.js";
import { PatchbayError, refusal } from "../core/errors.js";
import { timerDelay } from "../core/options.js";
import { fieldsOf, type Fields } from "../core/values.js";
import { bytesOf, checkSize, fromJson, sizeOf, toJson, urlOf, type Query } from "./wire.js";

export interface WebSocketOptions {
  path?: string;
  /** The subprotocols to offer. */
  protocols?: string | string[];
  /** The server is not Patchbay: expect no greeting, and use none of Patchbay's additions. */
  plain?: boolean;
  /** After this many silent milliseconds the server is asked for a sign of life. Default: 25,000. */
  heartbeat?: number;
}

/** What a dialect adds to a WebSocket. */
export interface Protocol {
  path: string;
  query: Query;
  /** A frame that Patchbay answers and that has no effect. */
  ping: object;
  opened(): void;
  /** False if the frame is none of this dialect's, which makes it a raw frame. */
  read(frame: Fields): boolean;
  readBinary?(frame: Uint8Array): boolean;
}

export interface Wire {
  /** Sends text or bytes as they are, and any other value as JSON. */
  write: (frame: unknown) => void;
  close: () => void;
}

const NORMAL = 1000;
const DISMISSED = 4000;
/** Any other than the normal code leaves the session to be resumed. */
const GONE_SILENT = 3000;

export function openWebSocket(
  endpoint: Endpoint,
  options: WebSocketOptions,
  to: Receiver,
  protocol: Protocol,
): Wire {
  const url = urlOf(endpoint, options.path ?? protocol.path, protocol.query);
  url.protocol = url.protocol.replace("http", "ws");
  const socket = new WebSocket(url, options.protocols);
  const heartbeat = timerDelay(options.heartbeat ?? 25_000);
  let silence: ReturnType<typeof setTimeout> | undefined;

  function write(frame: unknown): void {
    const data = typeof frame === "string" ? frame : (bytesOf(frame) ?? toJson(frame));
    checkSize(sizeOf(data), endpoint.messageBytes);
    socket.send(data);
  }

  // A page cannot see ping frames, so without this a dead link would look sound for minutes.
  function heard(): void {
    clearTimeout(silence);
    if (!options.plain) {
      silence = setTimeout(() => {
        write(protocol.ping);
        silence = setTimeout(() => {
          socket.close(GONE_SILENT);
          to.closed(new PatchbayError("disconnected", "The server stopped answering."));
        }, heartbeat);
      }, heartbeat);
    }
  }

  function readText(text: string): void {
    const frame = fromJson(text);
    if (frame === undefined) {
      to.event(RawFrames.TEXT, [text]);
    } else if (!protocol.read(fieldsOf(frame))) {
      to.event(RawFrames.JSON, [frame]);
    }
  }

  socket.binaryType = "arraybuffer";
  socket.onopen = () => {
    heard();
    protocol.opened();
  };
  socket.onmessage = ({ data }: MessageEvent<string | ArrayBuffer>) => {
    heard();
    if (typeof data === "string") {
      readText(data);
    } else if (!protocol.readBinary?.(new Uint8Array(data))) {
      to.event(RawFrames.BINARY, [new Uint8Array(data)]);
    }
  };
  // A close event follows, but some implementations throw an error that nobody listens to.
  socket.onerror = () => undefined;
  socket.onclose = ({ code, reason }) => {
    if (code >= 4400 && code < 4600) {
      to.closed(refusal(reason, code - 4000));
    } else {
      const message = `The connection closed with code ${code}${reason && ": "}${reason}`;
      to.closed(new PatchbayError("disconnected", message), code === DISMISSED);
    }
  };

  return {
    write,
    close() {
      clearTimeout(silence);
      socket.onopen = socket.onmessage = null;
      socket.close(NORMAL);
    },
  };
}

/** The place in a session from which sock-rpc and JSON-RPC resume. */
export class Bookmark {
  #key = "";
  #offset?: string;

  get query(): Query {
    return { resume: this.#key, offset: this.#offset };
  }

  /** Takes the server's greeting. */
  start(greeting: unknown): Admission {
    const { id, recovered, key, offset } = greeting as Admission & Record<string, string>;
    this.#key = key ?? "";
    // The missed events have yet to come, and the link may drop again before they do.
    if (!recovered) {
      this.#offset = offset;
    }
    return { id, recovered };
  }

  advance({ offset }: Fields): void {
    if (typeof offset === "string") {
      this.#offset = offset;
    }
  }
}
