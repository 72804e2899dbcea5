import { inspect } from "node:util";
import { within } from "./wait.js";

/** Keeps what arrives, in order, so that a test cannot miss it by looking too late. */
export class Inbox {
  unread = [];
  #name;
  #wake = () => {};

  constructor(name) {
    this.#name = name;
  }

  put(item) {
    this.unread.push(item);
    this.#wake();
  }

  async next() {
    const [item] = await this.take(1);
    return item;
  }

  async take(count) {
    await this.#waitUntil(() => this.unread.length >= count);
    return this.unread.splice(0, count);
  }

  /** Everything up to and including the first item that matches. */
  async takeThrough(matches) {
    await this.#waitUntil(() => this.unread.some(matches));
    return this.unread.splice(0, this.unread.findIndex(matches) + 1);
  }

  #waitUntil(isReady) {
    const ready = new Promise((resolve) => {
      this.#wake = () => isReady() && resolve();
      this.#wake();
    });
    return within(ready, () => `${this.#name}; unread: ${inspect(this.unread)}`);
  }
}
