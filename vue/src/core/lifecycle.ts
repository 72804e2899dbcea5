import type { Admission, Dialect, Link, Receiver } from "./dialect.js";
import { asPatchbayError, isFinal, PatchbayError, refusal } from "./errors.js";
import { Inbox } from "./inbox.js";
import { backoff, IDLE, timerDelay } from "./options.js";
import type { ConnectionOptions, ConnectionState } from "./options.js";
import { Outbox } from "./outbox.js";
import { Presence } from "./presence.js";
import { Signal } from "./signal.js";
import { Topics } from "./topics.js";
import { deferred, fieldsOf, type Deferred } from "./values.js";

interface Attempt {
  link?: Link;
  admission?: Admission;
}

/**
 * Opens one link after another, and tells the parts that outlive a link. Only the current attempt
 * is heard, so a link that has been replaced can change nothing, however late it reports.
 */
export class Lifecycle {
  readonly inbox = new Inbox();
  readonly outbox = new Outbox(() => this.#options);
  readonly presence = new Presence();
  readonly topics = new Topics(this.outbox, (topic) => {
    this.presence.forget(topic);
  });
  readonly stateChanged = new Signal<[ConnectionState]>();
  state = IDLE;

  #options: ConnectionOptions;
  #attempt?: Attempt;
  /** The current attempt's time-out, or the wait for the next attempt. */
  #timer?: ReturnType<typeof setTimeout>;
  #connected?: Deferred<void>;
  #wasConnected = false;
  readonly #untold: ConnectionState[] = [];
  /** Why this connection may never open, if that is so. */
  readonly #forbidden?: PatchbayError;

  constructor(options: ConnectionOptions, forbidden?: PatchbayError) {
    this.#options = options;
    this.#forbidden = forbidden;
    if (forbidden) {
      this.outbox.close(forbidden);
    }
  }

  connect(changes?: Partial<ConnectionOptions>): Promise<void> {
    const connected = (this.#connected ??= deferred());
    const { status } = this.state;
    if (this.#forbidden) {
      connected.reject(this.#forbidden);
    } else if (changes || status === "idle" || status === "disconnected") {
      this.#options = { ...this.#options, ...changes };
      this.#start();
    } else if (status === "connected") {
      connected.resolve();
      this.#connected = undefined;
    }
    return connected.promise;
  }

  disconnect(): void {
    if (!this.#forbidden) {
      this.#end(new PatchbayError("disconnected", "The connection was closed."), undefined);
    }
  }

  #start(): void {
    const { dialect, url, namespace = "/", query = {}, messageBytes } = this.#options;
    const withCredentials = this.#options.withCredentials ?? false;
    const open = dialect({ url, namespace, query, withCredentials, messageBytes });
    const replaced = new PatchbayError("disconnected", "The connection was replaced.");
    this.#dropLink(replaced);
    this.outbox.abandonRetries(replaced);
    this.outbox.open();
    void this.#try(open);
    this.#setState({ status: "connecting", attempt: 0 });
  }

  async #try(open: ReturnType<Dialect>): Promise<void> {
    const attempt: Attempt = {};
    const { token, connectTimeout = 20_000 } = this.#options;
    const receiver = this.#receiverFor(attempt, open);
    this.#attempt = attempt;
    this.#timer = setTimeout(() => {
      const message = `The server did not let the client in within ${connectTimeout} ms.`;
      receiver.closed(new PatchbayError("timeout", message));
    }, timerDelay(connectTimeout));
    try {
      // Always a turn later, so that listeners and topics added in this turn are in time.
      const current = await Promise.resolve().then(
        typeof token === "function" ? token : () => token,
      );
      if (this.#attempt === attempt) {
        attempt.link = open(current ?? undefined, receiver);
      }
    } catch (cause) {
      receiver.closed(asPatchbayError(cause, "disconnected"));
    }
  }

  #receiverFor(attempt: Attempt, open: ReturnType<Dialect>): Receiver {
    const whileCurrent =
      <Args extends unknown[]>(action: (...args: Args) => void) =>
      (...args: Args) => {
        if (this.#attempt === attempt) {
          action(...args);
        }
      };
    return {
      topics: () => this.topics.names(),
      admitted: whileCurrent((admission) => {
        this.#admit(attempt, admission);
      }),
      closed: whileCurrent((error, final?: boolean) => {
        this.#recover(open, error, final ?? isFinal(error));
      }),
      event: whileCurrent((name, args, question?) => {
        if (name === "patchbay:gap") {
          this.#renewTopics(true);
          if (this.state.recovered) {
            this.#setState({ ...this.state, recovered: false });
          }
        } else if (name === "applicationError") {
          const { message, code, parameters } = fieldsOf(args[0]);
          this.inbox.report(refusal(message, code, parameters));
        } else {
          this.presence.take(name, args[0]);
          this.inbox.deliver(name, args, question);
        }
      }),
      reply: whileCurrent((id, value) => this.outbox.find(id)?.resolve(value)),
      progress: whileCurrent((id, value) => this.outbox.find(id)?.progress(value)),
      fail: whileCurrent((id, error) => {
        if (id < 0) {
          this.inbox.report(error);
        }
        this.outbox.find(id)?.reject(error);
      }),
      error: whileCurrent((error) => {
        this.inbox.report(error);
      }),
    };
  }

  #admit(attempt: Attempt, admission: Admission): void {
    const { id, recovered } = admission;
    const isGap = this.#wasConnected && !recovered;
    const isNewLink = !attempt.admission;
    attempt.admission = admission;
    this.#wasConnected = true;
    clearTimeout(this.#timer);
    this.presence.expectLists();
    this.outbox.attach(attempt.link as Link);
    // Topics first, so that the client hears the events which its waiting calls cause.
    if (isNewLink || isGap) {
      this.#renewTopics(isGap);
    }
    this.outbox.flush();
    this.#connected?.resolve();
    this.#connected = undefined;
    if (isNewLink || id !== this.state.id) {
      this.#setState({ status: "connected", attempt: 0, id, recovered });
    }
  }

  /** A gap is told once the topics are back, so that a reload cannot miss a change. */
  #renewTopics(afterGap: boolean): void {
    void this.topics.renew(afterGap).then(() => {
      if (afterGap) {
        this.inbox.gaps.fire();
      }
    });
  }

  #recover(open: ReturnType<Dialect>, error: PatchbayError, final: boolean): void {
    const attempt = this.state.attempt + 1;
    const wait = final ? undefined : backoff(this.#options.reconnect, attempt);
    if (wait === undefined) {
      this.#end(error, error);
      return;
    }
    this.#dropLink(error);
    this.#timer = setTimeout(() => void this.#try(open), wait);
    this.#setState({ status: "reconnecting", attempt, error });
  }

  #end(reason: PatchbayError, error: PatchbayError | undefined): void {
    this.#dropLink(reason);
    this.outbox.close(reason);
    this.#connected?.reject(reason);
    this.#connected = undefined;
    if (this.state.status !== "disconnected") {
      this.#setState({ status: "disconnected", attempt: 0, error });
    }
  }

  #dropLink(reason: PatchbayError): void {
    const attempt = this.#attempt;
    this.#attempt = undefined;
    clearTimeout(this.#timer);
    attempt?.link?.close();
    this.topics.suspend();
    this.outbox.detach(reason, !attempt?.admission?.plain);
  }

  /** Always the last step, because a listener may connect or disconnect. All hear of that in turn. */
  #setState(state: ConnectionState): void {
    this.state = state;
    if (state.status !== "connected") {
      this.presence.forgetAll();
    }
    if (this.#untold.push(state) === 1) {
      for (const next of this.#untold) {
        this.stateChanged.fire(next);
      }
      this.#untold.length = 0;
    }
  }
}
