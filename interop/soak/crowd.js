import { setTimeout as sleep } from "node:timers/promises";
import { publish } from "../clients/support/backend.js";
import { within } from "../support/wait.js";
import { DIALECTS, ECHO, NEWS } from "./dialects.js";

const JOINING_AT_ONCE = 100;
const PATIENCE_MS = 60_000;
const POLL_MS = 5;

// One in 21 polls, since each of those costs two sockets and a request for every event.
const STREAMING = Object.keys(DIALECTS).filter((name) => name !== "Socket.IO polling");
const MIX = [...Object.keys(DIALECTS), ...STREAMING, ...STREAMING, ...STREAMING];

/** Clients of every dialect, and a count of what happens to them. */
export class Crowd {
  clients = [];
  joined = 0;
  echoes = 0;
  newsByDialect = Object.fromEntries(Object.keys(DIALECTS).map((name) => [name, 0]));
  /** Why clients were dropped that had not asked to be. */
  drops = new Set();
  #node;
  #topicCount;

  constructor(node, topicCount) {
    this.#node = node;
    this.#topicCount = topicCount;
  }

  async growTo(size) {
    while (this.clients.length < size) {
      const length = Math.min(JOINING_AT_ONCE, size - this.clients.length);
      this.clients.push(...(await Promise.all(Array.from({ length }, () => this.#join()))));
    }
  }

  /** Another client takes this place. `how` the old one leaves is "close" or "reset". */
  async replace(place, how) {
    const newcomer = await this.#join();
    this.clients[place].leave(how);
    this.clients[place] = newcomer;
  }

  disperse() {
    this.clients.splice(0).forEach((client) => client.leave("close"));
  }

  publish(topicNumber, bytes) {
    return publish(this.#node, this.#topic(topicNumber), NEWS.padEnd(bytes, "x"));
  }

  /** Publishes to every topic, and waits until all clients have it. */
  async broadcast(bytes) {
    this.clients.forEach((client) => (client.hasNews = false));
    for (let number = 0; number < this.#topicCount; number++) {
      await this.publish(number, bytes);
    }
    await this.#until("a broadcast", () => this.clients.every((client) => client.hasNews));
  }

  /** Every client that can call does so, and gets its answer. */
  async echoAll(bytes) {
    const callers = this.clients.filter((client) => client.echo);
    for (const client of callers) {
      client.hasEcho = false;
      client.echo(ECHO.padEnd(bytes, "x"));
    }
    await this.#until("the echoes", () => callers.every((client) => client.hasEcho));
  }

  #topic(number) {
    return `feed:${number % this.#topicCount}`;
  }

  #join() {
    const number = this.joined++;
    const dialect = MIX[number % MIX.length];
    const subscribed = new Promise((resolve) => {
      let leaving = false;
      const client = { hasNews: false, hasEcho: false, leave };
      const link = DIALECTS[dialect](this.#node.url, this.#topic(number), {
        subscribed: () => resolve(Object.assign(client, { echo: link.echo })),
        news: () => {
          client.hasNews = true;
          this.newsByDialect[dialect]++;
        },
        echo: () => {
          client.hasEcho = true;
          this.echoes++;
        },
        dropped: (why) => leaving || this.drops.add(`${dialect}: ${why}`),
      });
      function leave(how) {
        leaving = true;
        link[how]();
      }
    });
    return within(subscribed, () => this.#describe(`a ${dialect} subscription`), PATIENCE_MS);
  }

  async #until(what, holds) {
    const deadline = Date.now() + PATIENCE_MS;
    while (!holds()) {
      if (Date.now() > deadline) {
        throw new Error(`Gave up on ${this.#describe(what)}`);
      }
      await sleep(POLL_MS);
    }
  }

  #describe(what) {
    return `${what}. Drops so far: ${[...this.drops].join("; ") || "none"}`;
  }
}
