// JSON-RPC's requests and responses, which travel on a WebSocket or by POST.
import type { Message, Receiver } from "../core/dialect.js";
import { refusal } from "../core/errors.js";
import { fieldsOf, type Fields } from "../core/values.js";

/** The specification's codes, as the codes that the other dialects have for the same failures. */
const CODES = new Map<unknown, number>([
  [-32700, 400],
  [-32600, 400],
  [-32601, 404],
  [-32602, 400],
  [-32603, 500],
]);

export function rpcFrame(members: object): object {
  return { jsonrpc: "2.0", ...members };
}

export function requestOf({ id, name, args, options, key }: Message): object {
  return rpcFrame({ id, method: name, params: args, options, key });
}

export function failureIn(error: unknown) {
  const { message, code, data } = fieldsOf(error);
  return refusal(message, CODES.get(code) ?? code, data);
}

export function settle(to: Receiver, id: number, response: Fields): void {
  if (response.error) {
    to.fail(id, failureIn(response.error));
  } else {
    to.reply(id, response.result);
  }
}
