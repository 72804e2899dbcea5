import { watch } from "vue";
import type { Stop } from "../core/api.js";
import { snapshot } from "../core/values.js";
import { readPath } from "./entry.js";

/** Watches properties for the app's changes, and leaves out those that the server made. */
export class EmitBacks {
  readonly #root: () => object;
  #isServersChange = false;

  constructor(root: () => object) {
    this.#root = root;
  }

  /** Several changes in one tick are told once. */
  watch(path: string, tell: (value: unknown, previous: unknown) => void): Stop {
    const read = () => snapshot(readPath(this.#root(), path));
    let isDue = false;
    return watch(
      read,
      (_value, previous) => {
        if (!this.#isServersChange && !isDue) {
          isDue = true;
          queueMicrotask(() => {
            isDue = false;
            tell(read(), previous);
          });
        }
      },
      { flush: "sync" },
    ).stop;
  }

  /** Sending such a change back would start an echo. */
  fromServer(change: () => void): void {
    this.#isServersChange = true;
    try {
      change();
    } finally {
      this.#isServersChange = false;
    }
  }
}
