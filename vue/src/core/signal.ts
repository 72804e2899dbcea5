import type { Stop } from "./api.js";

/** A list of listeners, of which none can keep the others from being called. */
export class Signal<Args extends unknown[]> {
  // Boxed, so that a function that was added twice is also removed twice.
  readonly #entries = new Set<{ listener: (...args: Args) => unknown }>();

  get isEmpty(): boolean {
    return this.#entries.size === 0;
  }

  add(listener: (...args: Args) => unknown): Stop {
    const entry = { listener };
    this.#entries.add(entry);
    return () => {
      this.#entries.delete(entry);
    };
  }

  fire(...args: Args): void {
    for (const entry of [...this.#entries]) {
      if (this.#entries.has(entry)) {
        guarded(() => entry.listener(...args));
      }
    }
  }
}

/** Runs the app's code, so that a fault in it is logged and leaves the connection sound. */
export function guarded(action: () => unknown): void {
  try {
    action();
  } catch (fault) {
    console.error(fault);
  }
}
