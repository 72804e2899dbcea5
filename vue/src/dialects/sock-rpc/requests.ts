import type { Api } from "../../core/api.js";
import type { Connection } from "../../core/connection.js";
import type { CallOptions } from "../../core/options.js";
import { fieldsOf, snapshot, type Fields } from "../../core/values.js";
import { OwnRequest, Type, type Streams } from "./messages.js";

export interface HttpRequest {
  /** Default: `GET`. */
  method?: string;
  path: string;
  headers?: Record<string, string>;
  body?: unknown;
  /** An upstream that the server knows by this name. Default: the server's own routes. */
  module?: string;
}

export interface HttpResponse {
  status: number;
  headers: Record<string, string>;
  /** JSON, text or base64, by its content type. */
  body: unknown;
}

/** Sends an HTTP request through the socket. A status outside 2xx fails it, with that code. */
export async function http<A extends Api>(
  connection: Connection<A>,
  { method = "GET", path, headers, body, module }: HttpRequest,
  options?: CallOptions,
): Promise<HttpResponse> {
  const members = { method, path, headers, payload: body, moduleURI: module };
  const answer = await request(connection, path, { messageType: Type.HTTP, ...members }, options);
  const { response, httpStatus = answer.statusCode } = fieldsOf(answer.payload);
  return { status: httpStatus, headers: answer.headers ?? {}, body: response } as HttpResponse;
}

/** Calls another namespace or an upstream through this connection. */
export async function callModule<A extends Api>(
  connection: Connection<A>,
  { module, name, payload }: { module: string; name: string; payload?: unknown },
  options?: CallOptions,
): Promise<unknown> {
  const members = { messageType: Type.CALL, moduleURI: module, cmd: name, payload };
  const answer = await request(connection, name, members, options);
  return fieldsOf(answer.payload).response;
}

/** Logs out. The connection goes on without a session, if the server allows that. */
export async function endSession<A extends Api>(connection: Connection<A>): Promise<void> {
  await request(connection, "session end", { messageType: Type.SESSION_END });
}

export function request<A extends Api>(
  connection: Connection<A>,
  label: string,
  members: Fields,
  options: CallOptions = {},
  streams?: Streams,
): Promise<Fields> {
  const own = new OwnRequest(snapshot(members), streams);
  return (connection as unknown as Connection).callWith(label, options, own) as Promise<Fields>;
}
