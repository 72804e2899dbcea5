import type { Api, Arguments, CallName, EventName, Listener } from "./api.js";
import type { Progress, Result, Stop, UntypedApi } from "./api.js";
import { PatchbayError } from "./errors.js";
import { Lifecycle } from "./lifecycle.js";
import type { CallOptions, ConnectionOptions, ConnectionState } from "./options.js";
import type { PresentClient } from "./presence.js";
import { deferred } from "./values.js";

export interface SubscribeOptions {
  /** When to load the topic's state: once the server confirms, and again after each gap. */
  onSync?: () => unknown;
  /** The server refused. Default: the connection's `onError` listeners. */
  onError?: (error: PatchbayError) => unknown;
}

export interface Subscription {
  /** The server's first answer. Also fails if the connection or the subscription ends before it. */
  readonly ready: Promise<void>;
  readonly close: Stop;
}

type AnyListener = (...args: unknown[]) => unknown;

export function createConnection<A extends Api = UntypedApi>(options: ConnectionOptions) {
  const connection = new Connection<A>(new Lifecycle(options));
  if (options.autoConnect !== false) {
    void connection.connect();
  }
  return connection;
}

/** One client in one namespace. Its listeners and subscriptions outlast any link. */
export class Connection<A extends Api = UntypedApi> {
  readonly #lifecycle: Lifecycle;
  /** How to undo each thing that was added through this scope, and what `off` finds it by. */
  readonly #added = new Map<Stop, { event?: string; listener?: unknown }>();
  #leaveParent?: Stop;
  #isDisposed = false;

  /** @internal */
  constructor(lifecycle: Lifecycle) {
    this.#lifecycle = lifecycle;
  }

  get state(): ConnectionState {
    return this.#lifecycle.state;
  }

  /**
   * Resolves once connected, and fails if the connection gives up. It need not be awaited.
   * With `changes` it starts afresh, such as with another token, server or dialect.
   */
  connect(changes?: Partial<ConnectionOptions>): Promise<void> {
    return this.#lifecycle.connect(changes);
  }

  /** Fails all that is pending. Listeners and subscriptions stay for the next `connect`. */
  disconnect(): void {
    this.#lifecycle.disconnect();
  }

  /** Resolves to the handler's reply, or fails with a {@link PatchbayError}. */
  call<Name extends CallName<A>>(name: Name, ...args: Arguments<A, Name>) {
    return this.callWith(name, {}, ...args);
  }

  callWith<Name extends CallName<A>>(
    name: Name,
    options: CallOptions<Progress<A, Name>>,
    ...args: Arguments<A, Name>
  ): Promise<Result<A, Name>> {
    const reply = this.#lifecycle.outbox.send("call", name, args, options as CallOptions);
    return reply as Promise<Result<A, Name>>;
  }

  /** A call that wants no reply. A failure goes to `onError`. */
  emit<Name extends CallName<A>>(name: Name, ...args: Arguments<A, Name>): void {
    this.#post("emit", name, args);
  }

  /** Sends text or bytes as they are, and any other value as JSON. A failure goes to `onError`. */
  send(frame: unknown): void {
    this.#post("raw", "", [frame]);
  }

  on<Name extends EventName<A>>(event: Name, listener: Listener<A, Name>): Stop {
    return this.#keep(this.#listen(event, listener as AnyListener), event, listener);
  }

  once<Name extends EventName<A>>(event: Name, listener: Listener<A, Name>): Stop {
    const stopListening = this.#listen(event, (...args) => {
      stop();
      return (listener as AnyListener)(...args);
    });
    const stop = this.#keep(stopListening, event, listener);
    return stop;
  }

  /** Removes one listener, or all of an event, but only those added through this scope. */
  off<Name extends EventName<A>>(event: Name, listener?: Listener<A, Name>): void {
    for (const [stop, added] of this.#added) {
      if (added.event === event && (!listener || added.listener === listener)) {
        stop();
      }
    }
  }

  onAny(listener: (event: string, args: unknown[]) => unknown): Stop {
    return this.#keep(this.#lifecycle.inbox.events.add(listener));
  }

  /** Answers the server's questions of this name with what `answerer` returns. The newest wins. */
  answer<Name extends EventName<A>>(event: Name, answerer: Listener<A, Name>): Stop {
    return this.#keep(this.#lifecycle.inbox.answer(event, answerer as AnyListener));
  }

  /** Stays in a topic while it has any subscription. `listener` gets the event named as the topic. */
  subscribe<Topic extends A["topics"]>(
    topic: Topic,
    listener?: Listener<A, Topic>,
    { onSync, onError }: SubscribeOptions = {},
  ): Subscription {
    const { topics, inbox, stateChanged } = this.#lifecycle;
    const ready = deferred();
    const giveUp = (error?: PatchbayError) => {
      ready.reject(error ?? new PatchbayError("disconnected", `Not subscribed to '${topic}'.`));
    };
    const stopListening = listener && this.#listen(topic, listener as AnyListener);
    const stopWatching = stateChanged.add(({ status, error }) => {
      if (status === "disconnected") {
        giveUp(error);
      }
    });
    const release = topics.hold(topic, {
      synced() {
        ready.resolve();
        onSync?.();
      },
      failed(error) {
        giveUp(error);
        (onError ?? inbox.report.bind(inbox))(error);
      },
    });
    if (this.#lifecycle.outbox.closedBy) {
      giveUp(this.#lifecycle.outbox.closedBy);
    }
    const close = this.#keep(() => {
      giveUp();
      stopListening?.();
      stopWatching();
      release();
    });
    return { ready: ready.promise, close };
  }

  /** Tells who is in a room that this client is in: now, and at each change. Empty while offline. */
  onPresence(room: string, listener: (clients: PresentClient[], count: number) => unknown): Stop {
    const { presence } = this.#lifecycle;
    const tell = () => listener(presence.clients(room), presence.count(room));
    tell();
    return this.#keep(presence.changed.add((changed) => changed === room && tell()));
  }

  onState(listener: (state: ConnectionState) => unknown): Stop {
    return this.#keep(this.#lifecycle.stateChanged.add(listener));
  }

  /** Events may have been lost, so reload. The subscriptions are back by then. */
  onGap(listener: () => unknown): Stop {
    return this.#keep(this.#lifecycle.inbox.gaps.add(listener));
  }

  /** Failures that no caller waits for. With no listener they are logged. */
  onError(listener: (error: PatchbayError) => unknown): Stop {
    return this.#keep(this.#lifecycle.inbox.errors.add(listener));
  }

  /** The same connection, through a handle that can remove all that was added through it. */
  scope(): Connection<A> {
    const child = new Connection<A>(this.#lifecycle);
    child.#leaveParent = this.#keep(() => {
      child.dispose();
    });
    return child;
  }

  /** Ends this scope's listeners, subscriptions and scopes. The connection and its calls go on. */
  dispose(): void {
    this.#isDisposed = true;
    for (const stop of this.#added.keys()) {
      stop();
    }
    this.#leaveParent?.();
  }

  // Vue leaves an object with a tag of its own unwrapped. A proxy could not reach private fields.
  get [Symbol.toStringTag](): string {
    return "Connection";
  }

  #listen(event: string, listener: AnyListener): Stop {
    return this.#lifecycle.inbox.events.add((name, args) => name === event && listener(...args));
  }

  #post(type: "emit" | "raw", name: string, args: unknown[]): void {
    const { outbox, inbox } = this.#lifecycle;
    outbox.send(type, name, args).catch((error: unknown) => {
      inbox.report(error as PatchbayError);
    });
  }

  #keep(undo: Stop, event?: string, listener?: unknown): Stop {
    const stop = () => {
      if (this.#added.delete(stop)) {
        undo();
      }
    };
    this.#added.set(stop, { event, listener });
    // Code that resumes after an await may find its component gone.
    if (this.#isDisposed) {
      stop();
    }
    return stop;
  }
}
