// Clients that come back after a drop, as an application's would, and note what they get.
import { setTimeout as sleep } from "node:timers/promises";
import { EventSource } from "eventsource";
import { io } from "socket.io-client-v4";
import { WebSocket } from "ws";
import { webSocketUrl } from "../../clients/support/backend.js";

const RECONNECT_MS = 300;

class Subscriber {
  /** The numbers of the messages, as they arrived. */
  received = [];
  highest = -1;
  /** Reconnects after which the server said that nothing is missing. */
  recoveries = 0;
  /** For each reconnect that was not recovered and each `patchbay:gap`, how many messages came before. */
  gapsAt = [];
  /** Whether the server has confirmed the subscriptions since the last gap. */
  subscribed = false;
  #wasAdmitted = false;

  constructor(kind, relay, topics) {
    this.kind = kind;
    this.relay = relay;
    this.topics = topics;
  }

  get gaps() {
    return this.gapsAt.length;
  }

  noteGap() {
    this.gapsAt.push(this.received.length);
  }

  note({ number }) {
    this.received.push(number);
    this.highest = Math.max(this.highest, number);
  }

  admitted(recovered) {
    if (recovered) {
      this.recoveries++;
    } else {
      if (this.#wasAdmitted) {
        this.noteGap();
      }
      this.subscribed = false;
    }
    this.#wasAdmitted = true;
  }
}

export class SocketIoSubscriber extends Subscriber {
  socket;
  #rooms;

  /** `rooms` are the topics, and any others to subscribe to. */
  constructor(relay, topics, transports, rooms = topics) {
    super(`Socket.IO over ${transports.join(", then ")}`, relay, topics);
    const socket = io(relay.url, {
      transports,
      forceNew: true,
      reconnectionDelay: RECONNECT_MS,
      reconnectionDelayMax: 3 * RECONNECT_MS,
    });
    this.socket = socket;
    this.#rooms = rooms;
    topics.forEach((topic) => socket.on(topic, (message) => this.note(message)));
    socket.on("patchbay:gap", () => this.noteGap());
    socket.on("connect", () => {
      this.admitted(socket.recovered);
      // A recovered client does not subscribe again: its rooms must have come back with it.
      if (!this.subscribed) {
        this.#subscribe();
      }
    });
  }

  close() {
    this.socket.close();
  }

  async #subscribe() {
    const { id } = this.socket;
    const acks = this.#rooms.map((room) => this.socket.emitWithAck("wsem:register", room));
    const outcomes = await Promise.allSettled(acks);
    this.subscribed = outcomes.every(({ value }) => value === true);
    if (!this.subscribed) {
      await sleep(RECONNECT_MS);
      // The server has refused. After a drop, the next connection subscribes.
      if (this.socket.connected && this.socket.id === id) {
        await this.#subscribe();
      }
    }
  }
}

export class SseSubscriber extends Subscriber {
  #source;
  /** A stream has no word for recovered: it is one that reopens and goes on without a gap. */
  #reopened = false;

  constructor(relay, topics) {
    super("SSE", relay, topics);
    const query = new URLSearchParams(topics.map((topic) => ["topic", topic]));
    this.#source = new EventSource(`${relay.url}/events?${query}`);
    for (const topic of topics) {
      this.#source.addEventListener(topic, ({ data }) => this.#onEvent(JSON.parse(data)));
    }
    this.#source.addEventListener("patchbay:gap", () => {
      this.#reopened = false;
      this.noteGap();
    });
    this.#source.addEventListener("open", () => {
      this.#reopened = this.subscribed;
      this.subscribed = true;
    });
  }

  close() {
    this.#source.close();
  }

  #onEvent(message) {
    this.recoveries += this.#reopened ? 1 : 0;
    this.#reopened = false;
    this.note(message);
  }
}

export class JsonRpcSubscriber extends Subscriber {
  #position = { resume: "" };
  #socket;
  #timer;
  #confirmations = 0;

  constructor(relay, topics) {
    super("JSON-RPC", relay, topics);
    this.#connect();
  }

  close() {
    clearTimeout(this.#timer);
    this.#socket.removeAllListeners("close").terminate();
  }

  #connect() {
    const path = `/rpc?${new URLSearchParams(this.#position)}`;
    this.#socket = new WebSocket(webSocketUrl(this.relay, path))
      .on("message", (frame) => this.#onMessage(JSON.parse(frame)))
      // A close follows.
      .on("error", () => {})
      .on("close", () => {
        this.#timer = setTimeout(() => this.#connect(), RECONNECT_MS);
      });
  }

  #onMessage({ method, params, offset, result, error }) {
    if (method === "rpc.session") {
      this.#onSession(params);
    } else if (method === "patchbay:gap") {
      this.noteGap();
    } else if (method) {
      this.#position.offset = offset ?? this.#position.offset;
      this.note(params[0]);
    } else if (result === true) {
      this.subscribed = ++this.#confirmations === this.topics.length;
    } else if (error) {
      // A refused subscription is tried again on the next connection.
      this.#socket.terminate();
    }
  }

  #onSession({ recovered, key = "", offset = "" }) {
    this.#position = { resume: key, offset };
    this.admitted(recovered);
    if (!this.subscribed) {
      this.#confirmations = 0;
      for (const [id, topic] of this.topics.entries()) {
        const request = { jsonrpc: "2.0", id, method: "rpc.subscribe", params: [topic] };
        this.#socket.send(JSON.stringify(request));
      }
    }
  }
}
