import { io } from "socket.io-client-v4";
import { SocketIoSubscriber } from "./subscribers.js";

const ROOM = "feed:online";
const VISIT_EVERY_MS = 250;
const MAX_VISITORS = 8;

/** A subscriber that also keeps a view of who is in the room, as the manual says to. */
export class Attendee extends SocketIoSubscriber {
  #present = new Set();
  /** The changes that have overtaken a list, while one is awaited. */
  #early;

  constructor(relay, topics) {
    super(relay, topics, ["websocket"], [...topics, ROOM]);
    const { socket } = this;
    socket.on("connect", () => (this.#early = []));
    socket.on("presence:list", (list) => this.#listed(list));
    socket.on("presence:join", ({ client }) => this.#change(() => this.#present.add(client.id)));
    socket.on("presence:leave", ({ client }) =>
      this.#change(() => this.#present.delete(client.id)),
    );
    socket.on("patchbay:gap", () => {
      this.#early = [];
      socket.emit("presence:list", ROOM, (list) => list.clients && this.#listed(list));
    });
  }

  /** Says what is wrong with its view, if exactly these are in the room. */
  mistakesAbout(attendees) {
    const ids = attendees.map((attendee) => attendee.socket.id);
    const missing = ids.filter((id) => !this.#present.has(id)).length;
    const ghosts = [...this.#present].filter((id) => !ids.includes(id)).length;
    if (this.#early) {
      return "it has no list";
    }
    return missing + ghosts > 0 ? `${missing} missing and ${ghosts} ghosts` : undefined;
  }

  #change(step) {
    if (this.#early) {
      this.#early.push(step);
    } else {
      step();
    }
  }

  #listed({ clients }) {
    this.#present = new Set(clients.map((client) => client.id));
    this.#early?.forEach((step) => step());
    this.#early = undefined;
  }
}

/** Clients that come to the room and go, so that every fault meets joins and leaves. */
export class Visitors {
  #nodes;
  #random;
  #sockets = [];
  #timer;

  constructor(nodes, random) {
    this.#nodes = nodes;
    this.#random = random;
  }

  start() {
    this.#timer = setInterval(() => this.#visit(), VISIT_EVERY_MS);
  }

  stop() {
    clearInterval(this.#timer);
    this.#sockets.splice(0).forEach((socket) => socket.close());
  }

  #visit() {
    const options = { transports: ["websocket"], forceNew: true, reconnection: false };
    this.#sockets.push(io(this.#random.pick(this.#nodes).url, options).emit("join", ROOM));
    if (this.#sockets.length > MAX_VISITORS) {
      this.#sockets.shift().close();
    }
  }
}
