import type { Stop } from "./api.js";
import type { Question } from "./dialect.js";
import { asPatchbayError, type PatchbayError } from "./errors.js";
import { Signal } from "./signal.js";

type Answerer = (...args: unknown[]) => unknown;

/** Hands what the server sends unasked to those who want it. */
export class Inbox {
  readonly events = new Signal<[name: string, args: unknown[]]>();
  readonly errors = new Signal<[PatchbayError]>();
  readonly gaps = new Signal<[]>();
  readonly #answerers = new Set<{ name: string; answerer: Answerer }>();

  answer(name: string, answerer: Answerer): Stop {
    const entry = { name, answerer };
    this.#answerers.add(entry);
    return () => {
      this.#answerers.delete(entry);
    };
  }

  deliver(name: string, args: unknown[], question?: Question): void {
    this.events.fire(name, args);
    if (question) {
      void this.#ask(name, args, question);
    }
  }

  /** For a failure that no caller waits for. */
  report(error: PatchbayError): void {
    if (this.errors.isEmpty) {
      console.error(error);
    }
    this.errors.fire(error);
  }

  async #ask(name: string, args: unknown[], question: Question): Promise<void> {
    const newest = [...this.#answerers].findLast((entry) => entry.name === name);
    try {
      if (newest) {
        question.answer(await newest.answerer(...args));
      } else {
        question.decline?.();
      }
    } catch (fault) {
      const error = asPatchbayError(fault, "invalid");
      this.report(error);
      question.refuse(error.message);
    }
  }
}
