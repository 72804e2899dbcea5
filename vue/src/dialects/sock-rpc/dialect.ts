import type { Dialect, Endpoint, Link, Message, Receiver } from "../../core/dialect.js";
import { asPatchbayError, PatchbayError } from "../../core/errors.js";
import { asOne, fieldsOf, type Fields } from "../../core/values.js";
import { Bookmark, openWebSocket, type WebSocketOptions } from "../web-socket.js";
import { bytesOf, identity } from "../wire.js";
import { CANCELLED, failureIn, OwnRequest, Type } from "./messages.js";
import { fetchTicket, type TicketSource } from "./session.js";

export interface SockRpcOptions extends WebSocketOptions {
  /** Start a session before anything else, with a ticket from the server or from this function. */
  session?: boolean | TicketSource;
}

/** What outlives a link. */
interface Memory {
  bookmark: Bookmark;
  /** Set for as long as a session is wanted. */
  tickets?: TicketSource;
  seshKey?: string;
}

/** Reported as a call's progress to keep it from timing out while only its streams move. */
export const STILL_ALIVE = Symbol();

/** The protocol of vue-sock-rpc. */
export function sockRpc(options: SockRpcOptions = {}): Dialect {
  const { session } = options;
  return (endpoint) => {
    const tickets = session === true ? () => fetchTicket(endpoint) : session || undefined;
    const memory: Memory = { bookmark: new Bookmark(), tickets };
    return (token, to) => link(endpoint, options, memory, token, to);
  };
}

function link(
  endpoint: Endpoint,
  options: SockRpcOptions,
  memory: Memory,
  token: string | undefined,
  to: Receiver,
): Link {
  const { plain } = options;
  const { bookmark } = memory;
  const ownRequests = new Map<number, OwnRequest>();
  let hasStartedSession = false;

  async function startSession(tickets: TicketSource): Promise<void> {
    hasStartedSession = true;
    try {
      wire.write({ messageType: Type.SESSION_START, id: "session", payload: await tickets() });
    } catch (cause) {
      to.closed(asPatchbayError(cause, "disconnected"));
    }
  }

  function greeted(greeting: Fields, failure?: PatchbayError): void {
    // Only a recovery proves that the old session is alive. A new one brings another greeting.
    if (memory.tickets && !hasStartedSession && !greeting.recovered) {
      void startSession(memory.tickets);
    } else if (failure) {
      to.closed(failure);
    } else {
      to.admitted(plain ? { recovered: false, plain } : bookmark.start(greeting));
    }
  }

  function answered(id: number, frame: Fields, failure?: PatchbayError): void {
    const request = ownRequests.get(id);
    const payload = fieldsOf(frame.payload);
    if (!failure && request?.streams?.read(frame)) {
      return;
    }
    if (frame.messageType === Type.STATUS) {
      to.progress(id, payload.status);
      return;
    }
    ownRequests.delete(id);
    if (failure) {
      to.fail(id, failure);
    } else {
      to.reply(id, request ? frame : payload.response);
    }
  }

  function read(frame: Fields): boolean {
    const { messageType, id, topic } = frame;
    const failure = failureIn(frame);
    if (messageType === undefined) {
      return false;
    } else if (messageType === Type.HELLO) {
      if (!id && !plain) {
        greeted(fieldsOf(frame.payload), failure);
      }
    } else if (id === "session") {
      memory.seshKey = frame.seshKey as string | undefined;
      if (failure ?? plain) {
        greeted({}, failure);
      }
    } else if (id && messageType !== Type.PUBLISH) {
      answered(Number(id), frame, failure);
    } else if (failure) {
      to.error(failure);
    } else if (messageType === Type.PUBLISH) {
      bookmark.advance(frame);
      to.event(String(topic), [fieldsOf(frame.payload).publish]);
    }
    return true;
  }

  function readBinary(frame: Uint8Array): boolean {
    const dataStart = 1 + (frame[0] ?? 0);
    const id = Number(new TextDecoder().decode(frame.subarray(1, dataStart)));
    ownRequests.get(id)?.streams?.readData(frame.subarray(dataStart));
    return true;
  }

  const wire = openWebSocket(endpoint, options, to, {
    path: "/_ws",
    query: {
      ...identity(endpoint, token),
      ...(!plain && { ...bookmark.query, seshKey: memory.seshKey }),
    },
    ping: { messageType: Type.HELLO, id: "ping" },
    read,
    readBinary,
    opened() {
      if (plain) {
        greeted({});
      }
    },
  });

  function sendOwn(id: number, head: Fields, request: OwnRequest): void {
    wire.write({ ...head, ...request.members });
    ownRequests.set(id, request);
    request.streams?.open(String(id), wire.write, () => {
      to.progress(id, STILL_ALIVE);
    });
    if (request.members.messageType === Type.SESSION_END) {
      memory.tickets = memory.seshKey = undefined;
    }
  }

  function send({ type, id, name, args, options, key }: Message): void {
    const payload = asOne(args);
    const head = { id: String(id), seshKey: memory.seshKey, options, key };
    if (type === "raw") {
      if (bytesOf(payload)) {
        throw new PatchbayError("invalid", "On sock-rpc, bytes travel in a byte session.");
      }
      wire.write(payload);
    } else if (payload instanceof OwnRequest) {
      sendOwn(id, head, payload);
    } else if (type === "call" || type === "emit") {
      wire.write({ messageType: Type.CALL, ...head, cmd: name, payload });
    } else {
      const messageType = type === "subscribe" ? Type.SUBSCRIBE : Type.UNSUBSCRIBE;
      wire.write({ messageType, ...head, topic: name });
    }
  }

  return {
    send,
    cancel(id) {
      ownRequests.delete(id);
      if (!plain) {
        wire.write({ messageType: Type.STATUS, id: String(id), statusCode: CANCELLED });
      }
    },
    close: wire.close,
  };
}
