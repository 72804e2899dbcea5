import type { Dialect, Message, Question } from "../core/dialect.js";
import { isObject, type Fields } from "../core/values.js";
import { failureIn, requestOf, rpcFrame, settle } from "./json-rpc-messages.js";
import { Bookmark, openWebSocket, type WebSocketOptions } from "./web-socket.js";
import { identity, progressIn } from "./wire.js";

export interface JsonRpcOptions extends WebSocketOptions {
  /** Send a lone object as `params` itself, for servers that take parameters by name. */
  namedParams?: boolean;
}

/** JSON-RPC 2.0 on a WebSocket. */
export function jsonRpc(options: JsonRpcOptions = {}): Dialect {
  const { plain, namedParams } = options;
  return (endpoint) => {
    const bookmark = new Bookmark();

    return (token, to) => {
      let isAdmitted = plain;

      function question(id: unknown): Question {
        const respond = (members: object) => {
          wire.write(rpcFrame({ id, ...members }));
        };
        return {
          answer(value) {
            respond({ result: value ?? null });
          },
          refuse(message) {
            respond({ error: { code: -32603, message } });
          },
          decline() {
            respond({ error: { code: -32601, message: "Method not found" } });
          },
        };
      }

      function read(frame: Fields): boolean {
        const { id, method, params, error } = frame;
        if (method === "rpc.session") {
          isAdmitted = true;
          to.admitted(bookmark.start(params));
        } else if (method === "rpc.progress") {
          to.progress(...progressIn(params));
        } else if (typeof method === "string") {
          bookmark.advance(frame);
          to.event(method, [params ?? []].flat(), id === undefined ? undefined : question(id));
        } else if (typeof id === "number") {
          settle(to, id, frame);
        } else if (error && id === null) {
          // Before the greeting it is the refusal, which the close that follows repeats.
          if (isAdmitted) {
            to.error(failureIn(error));
          }
        } else {
          return false;
        }
        return true;
      }

      const wire = openWebSocket(endpoint, options, to, {
        path: "/rpc",
        query: { ...identity(endpoint, token), ...(!plain && bookmark.query) },
        ping: rpcFrame({ id: 0, method: "rpc.cancel", params: { id: 0 } }),
        read,
        opened() {
          if (plain) {
            to.admitted({ recovered: false, plain });
          }
        },
      });

      function send(message: Message): void {
        const { type, id, name, args } = message;
        const params = namedParams && args.length === 1 && isObject(args[0]) ? args[0] : args;
        if (type === "raw") {
          wire.write(args[0]);
        } else if (type === "emit") {
          // A notification would fail in silence.
          wire.write(rpcFrame({ id: plain ? undefined : id, method: name, params }));
        } else if (type === "call") {
          const additions = plain && { options: undefined, key: undefined };
          wire.write({ ...requestOf(message), params, ...additions });
        } else {
          wire.write(rpcFrame({ id, method: `rpc.${type}`, params: [name] }));
        }
      }

      return {
        send,
        cancel(id) {
          if (!plain) {
            wire.write(rpcFrame({ method: "rpc.cancel", params: { id } }));
          }
        },
        close: wire.close,
      };
    };
  };
}
