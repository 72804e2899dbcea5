import type { Stop } from "./api.js";
import type { PatchbayError } from "./errors.js";
import type { Outbox } from "./outbox.js";
import { guarded } from "./signal.js";
import { ignore } from "./values.js";

/** One user of a topic. */
export interface Holder {
  /** The server has confirmed the subscription: for the first time, or after a gap. */
  synced(): void;
  failed(error: PatchbayError): void;
}

interface Topic {
  /** Each holder, and whether it has been told of the subscription since the last gap. */
  holders: Map<Holder, boolean>;
  phase: "wanted" | "asked" | "joined";
  /** Whether the server may have the client in this topic. */
  everAsked: boolean;
}

/** Counts each topic's users, and keeps the server's view in line with them. */
export class Topics {
  readonly #topics = new Map<string, Topic>();
  /** Left without the server's confirmation. A recovered session would still be in them. */
  readonly #leaving = new Set<string>();
  readonly #outbox: Outbox;
  readonly #onLeft: (name: string) => void;
  #online = false;

  constructor(outbox: Outbox, onLeft: (name: string) => void) {
    this.#outbox = outbox;
    this.#onLeft = onLeft;
  }

  names(): string[] {
    return [...this.#topics.keys()];
  }

  hold(name: string, holder: Holder): Stop {
    const topic: Topic = this.#topics.get(name) ?? {
      holders: new Map(),
      phase: "wanted",
      everAsked: false,
    };
    this.#topics.set(name, topic);
    topic.holders.set(holder, false);
    if (topic.phase === "joined") {
      queueMicrotask(() => {
        tellHolders(topic);
      });
    } else if (topic.phase === "wanted" && this.#online) {
      void this.#join(name, topic);
    }
    return () => {
      if (topic.holders.delete(holder) && topic.holders.size === 0) {
        this.#topics.delete(name);
        this.#onLeft(name);
        if (topic.everAsked) {
          this.#leave(name);
        }
      }
    };
  }

  /** Subscribes anew, and resolves once the server has answered it all. */
  async renew(afterGap: boolean): Promise<void> {
    const isNewLink = !this.#online;
    const joins = [];
    this.#online = true;
    for (const name of isNewLink ? this.#leaving : []) {
      this.#leave(name);
    }
    for (const [name, topic] of this.#topics) {
      if (afterGap) {
        topic.holders.forEach((_, holder) => topic.holders.set(holder, false));
      }
      // On SSE a refusal makes a gap, so asking again on the same link would never end.
      if (isNewLink || topic.phase === "joined") {
        joins.push(this.#join(name, topic));
      }
    }
    await Promise.all(joins);
  }

  suspend(): void {
    this.#online = false;
    for (const topic of this.#topics.values()) {
      topic.phase = "wanted";
    }
  }

  async #join(name: string, topic: Topic): Promise<void> {
    this.#leaving.delete(name);
    topic.phase = "asked";
    topic.everAsked = true;
    try {
      await this.#outbox.send("subscribe", name, []);
      topic.phase = this.#online ? "joined" : "wanted";
      tellHolders(topic);
    } catch (failure) {
      topic.phase = "wanted";
      // After a drop there is nothing to tell, since the next link asks again.
      if (this.#online) {
        for (const holder of topic.holders.keys()) {
          guarded(() => {
            holder.failed(failure as PatchbayError);
          });
        }
      }
    }
  }

  #leave(name: string): void {
    this.#leaving.add(name);
    if (this.#online) {
      void this.#outbox
        .send("unsubscribe", name, [])
        .catch(ignore)
        .then(() => {
          // Events that crossed the request may have left traces.
          if (this.#online && this.#leaving.delete(name)) {
            this.#onLeft(name);
          }
        });
    }
  }
}

function tellHolders(topic: Topic): void {
  for (const [holder, told] of topic.holders) {
    if (!told && topic.phase === "joined") {
      topic.holders.set(holder, true);
      guarded(() => {
        holder.synced();
      });
    }
  }
}
