import { createHash } from "node:crypto";

/** Choices that a seed and a name decide. Timing still differs from run to run. */
export class Random {
  #stream;
  #drawn = 0;

  constructor(seed, name) {
    this.#stream = `${seed} ${name}`;
  }

  /** A whole number from 0 up to the limit, which is left out. */
  below(limit) {
    const digest = createHash("sha256").update(`${this.#stream} ${this.#drawn++}`).digest();
    return digest.readUInt32BE() % limit;
  }

  shuffle(items) {
    const left = [...items];
    return items.map(() => left.splice(this.below(left.length), 1)[0]);
  }

  pick(items) {
    return items[this.below(items.length)];
  }
}
