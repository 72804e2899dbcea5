import type { Dialect, Message } from "../core/dialect.js";
import { refusal } from "../core/errors.js";
import { asOne, fieldsOf, isObject, type Fields } from "../core/values.js";
import { openWebSocket, type WebSocketOptions } from "./web-socket.js";
import { identity, progressIn } from "./wire.js";

export interface JsonEventsOptions extends WebSocketOptions {
  /** The key that holds a frame's name. Default: `identifier`. */
  nameKey?: string;
}

/** No call has this id. */
const PING_ID = 0;

/** Named JSON objects on a WebSocket, as vue-native-websocket and vue-remote use. */
export function jsonEvents(options: JsonEventsOptions = {}): Dialect {
  const { nameKey = "identifier", plain } = options;
  const frameOf = (name: string, value: unknown, $call?: object) => ({
    [nameKey]: name,
    arguments: value,
    $call,
  });
  const cancellation = (id: number, $call?: object) => frameOf("patchbay:cancel", { id }, $call);
  const ping = cancellation(PING_ID, { id: PING_ID });

  return (endpoint) => (token, to) => {
    /** A plain server repeats no id, so its next frame of the same name is taken for the reply. */
    const awaited = new Map<number, string>();
    let isAdmitted = false;

    function admit(): void {
      if (!isAdmitted) {
        isAdmitted = true;
        to.admitted({ recovered: false, plain });
      }
    }

    function read(frame: Fields): boolean {
      const { [nameKey]: name, $call, ...rest } = frame;
      if (typeof name !== "string") {
        return false;
      }
      const data = "data" in rest || !plain ? rest.data : rest;
      const id = isObject($call) ? $call.id : [...awaited].find((call) => call[1] === name)?.[0];
      if (name === "applicationError" && !isAdmitted) {
        // Either the client is refused, and a close with the code follows, or only the probe was.
        wire.write(ping);
      } else if (id === PING_ID) {
        admit();
      } else if (name === "patchbay:progress") {
        to.progress(...progressIn(data));
      } else if (typeof id !== "number") {
        to.event(name, [data]);
      } else if (name === "applicationError") {
        const { message, code, parameters } = fieldsOf(data);
        to.fail(id, refusal(message, code, parameters));
      } else {
        awaited.delete(id);
        to.reply(id, data);
      }
      return true;
    }

    const wire = openWebSocket(endpoint, options, to, {
      path: "/ws",
      query: identity(endpoint, token),
      ping,
      read,
      opened() {
        if (plain) {
          admit();
        } else {
          // This dialect has no greeting, but the answer to a request waits for the admission.
          wire.write(frameOf("unsubscribe", "patchbay:ping", { id: PING_ID }));
        }
      },
    });

    function send({ type, id, name, args, options, key }: Message): void {
      const header = plain ? undefined : { id, options, key };
      if (type === "raw") {
        wire.write(args[0]);
      } else if (type === "call" || type === "emit") {
        wire.write(frameOf(name, asOne(args), header));
      } else {
        wire.write(frameOf(type, name, header));
      }
      if (plain && type === "call") {
        awaited.set(id, name);
      } else if (plain) {
        to.reply(id, undefined);
      }
    }

    return {
      send,
      cancel(id) {
        awaited.delete(id);
        if (!plain) {
          wire.write(cancellation(id));
        }
      },
      close: wire.close,
    };
  };
}
