import type { Link, Message } from "./dialect.js";
import { asPatchbayError, PatchbayError } from "./errors.js";
import { timerDelay, type CallOptions, type ConnectionOptions } from "./options.js";
import { guarded } from "./signal.js";
import { snapshot } from "./values.js";

interface Entry {
  message: Message;
  /** Whether it is on its way over the current link. */
  sent: boolean;
  isRetry?: boolean;
  retries: number;
  resolve(value: unknown): void;
  reject(error: PatchbayError): void;
  progress(value: unknown): void;
}

/** Every message from when it is asked for until it has its outcome, which it always gets. */
export class Outbox {
  /** In the order of asking, which is the order of sending. */
  readonly #entries = new Map<number, Entry>();
  readonly #settings: () => ConnectionOptions;
  #lastId = 0;
  #link?: Link;
  /** Set while no link is to be expected. */
  closedBy?: PatchbayError;

  constructor(settings: () => ConnectionOptions) {
    this.#settings = settings;
  }

  send(type: Message["type"], name: string, args: unknown[], call: CallOptions = {}) {
    const { signal, onProgress, options, retries = 0 } = call;
    const timeout = timerDelay(call.timeout ?? this.#settings().timeout ?? 30_000);
    const id = ++this.#lastId * (type === "emit" || type === "raw" ? -1 : 1);
    const label = name ? `'${name}'` : "A raw frame";

    return new Promise<unknown>((resolve, reject) => {
      let timer: ReturnType<typeof setTimeout>;
      const abandon = (error: PatchbayError) => {
        if (entry.sent) {
          this.#link?.cancel(id);
        }
        entry.reject(error);
      };
      const cancel = () => {
        abandon(new PatchbayError("cancelled", `${label} was cancelled.`));
      };
      const restartTimer = () => {
        clearTimeout(timer);
        timer = setTimeout(() => {
          abandon(new PatchbayError("timeout", `${label} timed out after ${timeout} ms.`));
        }, timeout);
      };
      const forget = () => {
        this.#entries.delete(id);
        clearTimeout(timer);
        signal?.removeEventListener("abort", cancel);
      };
      // What is sent later must not follow the changes that the caller makes meanwhile.
      const content = this.#link && !retries ? { args, options } : snapshot({ args, options });
      const key = call.key ?? (retries ? randomKey() : undefined);
      const entry: Entry = {
        message: { type, id, name, ...content, key, timeout, followed: !!(signal ?? onProgress) },
        sent: false,
        retries,
        resolve(value) {
          forget();
          resolve(value);
        },
        reject(error) {
          forget();
          reject(error);
        },
        progress(value) {
          restartTimer();
          guarded(() => onProgress?.(value));
        },
      };

      const obstacle = this.closedBy ?? this.#queueFull(label);
      if (signal?.aborted) {
        cancel();
      } else if (obstacle) {
        reject(obstacle);
      } else {
        this.#entries.set(id, entry);
        signal?.addEventListener("abort", cancel);
        restartTimer();
        this.#transmit(entry);
      }
    });
  }

  find(id: number): Omit<Entry, "message"> | undefined {
    return this.#entries.get(id);
  }

  /** From now on, messages wait for a link. */
  open(): void {
    this.closedBy = undefined;
  }

  /** New messages go out at once. Those that waited do so at {@link flush}. */
  attach(link: Link): void {
    this.#link = link;
  }

  flush(): void {
    for (const entry of this.#entries.values()) {
      if (!entry.sent) {
        this.#transmit(entry);
      }
    }
  }

  /** The link is gone, and with it the answers that were on their way. */
  detach(error: PatchbayError, mayRetry: boolean): void {
    this.#link = undefined;
    for (const entry of this.#entries.values()) {
      if (entry.sent && mayRetry && entry.retries > 0) {
        entry.retries -= 1;
        entry.sent = false;
        entry.isRetry = true;
      } else if (entry.sent) {
        entry.reject(error);
      }
    }
  }

  /** To another server or user, a call's key would be new, and it would run again. */
  abandonRetries(error: PatchbayError): void {
    for (const entry of this.#entries.values()) {
      if (entry.isRetry) {
        entry.reject(error);
      }
    }
  }

  close(error: PatchbayError): void {
    this.#link = undefined;
    this.closedBy = error;
    for (const entry of this.#entries.values()) {
      entry.reject(error);
    }
  }

  #queueFull(label: string): PatchbayError | undefined {
    const { offlineQueue = 100 } = this.#settings();
    if (this.#link || this.#entries.size < offlineQueue) {
      return undefined;
    }
    const message = `${label} was not sent: there is no connection, and the queue holds only ${offlineQueue}.`;
    return new PatchbayError("queue-full", message);
  }

  #transmit(entry: Entry): void {
    if (!this.#link) {
      return;
    }
    try {
      entry.sent = true;
      this.#link.send(entry.message);
      if (entry.message.id < 0) {
        entry.resolve(undefined);
      }
    } catch (cause) {
      entry.reject(asPatchbayError(cause, "invalid"));
    }
  }
}

// `crypto.randomUUID` is missing on pages that are not served over HTTPS.
function randomKey(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join("-");
}
