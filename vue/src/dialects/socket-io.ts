import { Manager, type ManagerOptions, type Socket } from "socket.io-client";
import { RawFrames } from "../core/api.js";
import type { Dialect, Endpoint, Link, Message, Question, Receiver } from "../core/dialect.js";
import { PatchbayError, refusal } from "../core/errors.js";
import { fieldsOf, isObject, type Fields } from "../core/values.js";
import { bytesOf, checkSize, progressIn, sizeOf, toJson, urlOf } from "./wire.js";

type Reconnection = `reconnection${string}` | "randomizationFactor" | "autoConnect" | "timeout";

/** Options that are not listed here go to socket.io-client. */
export interface SocketIoOptions extends Partial<Omit<ManagerOptions, Reconnection>> {
  /** Sent beside the token. */
  auth?: Record<string, unknown>;
  /** Default: `wsem:register`. */
  subscribeEvent?: string;
  /** Default: `wsem:unregister`. */
  unsubscribeEvent?: string;
}

const WRAPPED = "patchbay:call";

/** The packet type of the server's answer to a connect, and of its refusal. */
const HANDSHAKE_PACKETS: number[] = [0, 4];

/** Room for a packet's type, attachment count and ack id, which socket.io-client writes. */
const PACKET_HEAD_BYTES = 20;

/** What each server said of the largest message that it takes. */
const announcedLimits = new WeakMap<Manager, number>();

/** Socket.IO 3 and 4, through socket.io-client. Namespaces of one server share one transport. */
export function socketIo(options: SocketIoOptions = {}): Dialect {
  const shared = new Map<string, Manager>();
  /** A socket keeps its session's key, which must not pass to the socket's next user. */
  const lastUser = new WeakMap<Socket, Endpoint>();

  function sharedSocket(endpoint: Endpoint): Socket {
    const address = toJson([endpoint.url, endpoint.query, endpoint.withCredentials]);
    const manager = shared.get(address) ?? createManager(endpoint, options);
    shared.set(address, manager);
    return manager.socket(endpoint.namespace);
  }

  return (endpoint) => {
    let socket: Socket | undefined;
    return (token, to) => {
      socket ??= sharedSocket(endpoint);
      if (socket.active) {
        // A transport has room for only one client in each namespace.
        socket = createManager(endpoint, options).socket(endpoint.namespace);
      }
      const fresh = lastUser.get(socket) !== endpoint && { pid: undefined, offset: undefined };
      const current = socket;
      socket.auth = { token, patchbay: true, ...options.auth, ...fresh };
      return link(socket, endpoint, options, to, () => lastUser.set(current, endpoint));
    };
  };
}

function createManager(endpoint: Endpoint, options: SocketIoOptions): Manager {
  const url = urlOf(endpoint, options.path ?? "/socket.io/");
  const manager = new Manager(url.origin, {
    // A tab that closes between two polls would stay present until its heartbeat is missed.
    transports: ["websocket", "polling"],
    tryAllTransports: true,
    withCredentials: endpoint.withCredentials,
    ...options,
    path: url.pathname,
    query: { ...Object.fromEntries(url.searchParams), ...options.query },
    autoConnect: false,
    reconnection: false,
  });
  // The connection has a time-out of its own.
  manager.timeout(false);
  return manager;
}

function link(
  socket: Socket,
  endpoint: Endpoint,
  options: SocketIoOptions,
  to: Receiver,
  onConnect: () => void,
): Link {
  const { subscribeEvent = "wsem:register", unsubscribeEvent = "wsem:unregister" } = options;
  const manager = socket.io;
  /** The server's answer to the connect packet, of which socket.io-client shows only a part. */
  let welcome: Fields = {};

  function onPacket({ type, nsp, data }: { type: number; nsp: string; data?: unknown }): void {
    if (nsp === endpoint.namespace && HANDSHAKE_PACKETS.includes(type)) {
      welcome = fieldsOf(data);
    }
  }

  function onEvent(name: string, ...args: unknown[]): void {
    const last = args.at(-1);
    if (typeof last === "function") {
      to.event(name, args.slice(0, -1), question(name, last as (value: unknown) => void));
      return;
    }
    // Another server leaves the offset off some events, so there it cannot be told from data.
    if (welcome.patchbay && welcome.pid && typeof last === "string") {
      args.pop();
    }
    if (name === "patchbay:progress") {
      to.progress(...progressIn(args[0]));
    } else {
      to.event(name, args);
    }
  }

  function check(values: unknown[]): void {
    const limit = endpoint.messageBytes ?? announcedLimits.get(manager);
    const isPolling = manager.engine.transport.name === "polling";
    checkSize(packetSize(endpoint.namespace, values, isPolling), limit);
  }

  function question(name: string, ack: (value: unknown) => void): Question {
    return {
      answer(value) {
        check([value]);
        ack(value);
      },
      refuse(message) {
        ack({ emitError: message, evt: name });
      },
    };
  }

  function eventOf(message: Message): [string, ...unknown[]] {
    const { type, id, name, args, followed, options, key } = message;
    if (type === "raw") {
      const binaryOrJson = bytesOf(args[0]) ? RawFrames.BINARY : RawFrames.JSON;
      return [typeof args[0] === "string" ? RawFrames.TEXT : binaryOrJson, ...args];
    }
    if (type === "subscribe" || type === "unsubscribe") {
      return [type === "subscribe" ? subscribeEvent : unsubscribeEvent, name];
    }
    const isWrapped = welcome.patchbay && (followed || options || key);
    return isWrapped ? [WRAPPED, { id, event: name, options, key }, ...args] : [name, ...args];
  }

  function send(message: Message): void {
    const { type, id, timeout } = message;
    const event = eventOf(message);
    const onReply = (...values: unknown[]) => {
      const [value] = values;
      if (isObject(value) && "emitError" in value) {
        to.fail(id, refusal(value.emitError, value.code, value.parameters));
      } else if (type === "raw" && values.length > 0) {
        to.event(event[0], values);
      } else {
        to.reply(id, values.length > 1 ? values : value);
      }
    };
    check(event);
    if (type === "emit" || (type !== "call" && !welcome.patchbay)) {
      // Another server, such as wsem's, acks neither a subscription nor a raw frame.
      socket.emit(...event);
      to.reply(id, undefined);
    } else if (event[0] === WRAPPED) {
      socket.emit(...event, onReply);
    } else {
      // The time-out is only there to make socket.io-client forget an ack that never comes.
      socket.timeout(timeout).emit(...event, (error: Error | null, ...values: unknown[]) => {
        if (!error) {
          onReply(...values);
        }
      });
    }
  }

  manager.on("packet", onPacket);
  socket.onAny(onEvent);
  socket.on("connect", () => {
    onConnect();
    // Against its type, `recovered` is undefined on a server without recovery.
    to.admitted({
      id: socket.id,
      recovered: !!welcome.pid && socket.recovered,
      plain: !welcome.patchbay,
    });
  });
  socket.on("connect_error", (error) => {
    // socket.io-client gives a socket up when the server refuses it, and not for a network fault.
    to.closed(
      socket.active
        ? new PatchbayError("disconnected", `Could not connect: ${error.message}`, { cause: error })
        : refusal(error.message, welcome.code, welcome.data),
    );
  });
  socket.on("disconnect", (reason) => {
    const error = new PatchbayError("disconnected", `The connection closed: ${reason}`);
    to.closed(error, reason === "io server disconnect");
  });
  socket.connect();
  manager.engine.once("handshake", ({ maxPayload }) => announcedLimits.set(manager, maxPayload));

  return {
    send,
    cancel(id) {
      if (welcome.patchbay) {
        socket.emit("patchbay:cancel", { id });
      }
    },
    close() {
      manager.off("packet", onPacket);
      socket.off().offAny().disconnect();
      // These calls have been failed, so they must not go out on the next link.
      socket.sendBuffer = [];
    },
  };
}

function packetSize(namespace: string, values: unknown[], isPolling: boolean): number {
  let attached = 0;
  const json = toJson(values, (bytes) => {
    attached += isPolling ? Math.ceil(bytes.length / 3) * 4 + 2 : bytes.length;
    return { _placeholder: true, num: 99 };
  });
  return PACKET_HEAD_BYTES + sizeOf(namespace + json) + attached;
}
