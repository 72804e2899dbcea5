import type { Api, Stop, UntypedApi } from "./api.js";
import { Connection, createConnection } from "./connection.js";
import { PatchbayError } from "./errors.js";
import { Lifecycle } from "./lifecycle.js";
import type { ConnectionOptions } from "./options.js";

/** Which connection is meant. */
export interface Target<Namespace extends string = string> {
  /** Default: the first that was configured. */
  name?: string;
  /** Default: the one in the connection's options. */
  namespace?: Namespace;
  /** Keeps the namespace open after its last user. A string is also a label to find it by. */
  persist?: boolean | string;
}

/** A scope on a shared connection, and the way to give it back. */
export interface Lease<A extends Api = UntypedApi> {
  connection: Connection<A>;
  release: Stop;
}

interface Shared {
  connection: Connection;
  users: number;
  persists: boolean;
}

/** An app's named connections. Each of their namespaces is open for as long as it has users. */
export class Registry {
  readonly #options: Map<string, ConnectionOptions>;
  readonly #shared = new Map<string, Shared>();
  readonly #labels = new Map<string, Shared>();
  readonly #isServerRendering: boolean;

  constructor(connections: Record<string, ConnectionOptions>, isServerRendering = false) {
    this.#options = new Map(Object.entries(connections));
    this.#isServerRendering = isServerRendering;
  }

  /** Opens each named connection that connects automatically. */
  start(): void {
    for (const name of this.#options.keys()) {
      this.acquire({ name }).release();
    }
  }

  acquire<A extends Api = UntypedApi>(target: Target = {}): Lease<A> {
    const { persist } = target;
    const labelled = typeof persist === "string" ? this.#labels.get(persist) : undefined;
    const shared = labelled ?? this.#find(target);
    if (typeof persist === "string" && !this.#isServerRendering) {
      this.#labels.set(persist, shared);
    }
    shared.persists ||= !!persist;
    shared.users += 1;
    const scope = shared.connection.scope();
    let isHeld = true;
    const release = () => {
      if (isHeld) {
        isHeld = false;
        scope.dispose();
        shared.users -= 1;
        this.#closeUnused();
      }
    };
    return { connection: scope as unknown as Connection<A>, release };
  }

  /** Disconnects everything, persistent or not. */
  close(): void {
    for (const { connection } of this.#shared.values()) {
      connection.disconnect();
    }
    this.#shared.clear();
    this.#labels.clear();
  }

  #find(target: Target): Shared {
    const names = [...this.#options.keys()];
    const name = target.name ?? names[0] ?? "";
    const configured = this.#options.get(name);
    if (!configured) {
      throw new Error(`No connection is named '${name}'. There are: ${names.join(", ")}.`);
    }
    const home = configured.namespace ?? "/";
    const options = { ...configured, namespace: target.namespace ?? home };
    if (this.#isServerRendering) {
      // Nothing is kept, so one request can leave nothing behind for the next.
      const reason = new PatchbayError(
        "disconnected",
        "There is no connection in server rendering.",
      );
      return {
        connection: new Connection(new Lifecycle(options, reason)),
        users: 0,
        persists: true,
      };
    }
    const key = JSON.stringify([name, options.namespace]);
    const shared = this.#shared.get(key) ?? {
      connection: createConnection(options),
      users: 0,
      persists: options.namespace === home,
    };
    this.#shared.set(key, shared);
    return shared;
  }

  #closeUnused(): void {
    for (const [key, { connection, users, persists }] of this.#shared) {
      if (users === 0 && !persists) {
        this.#shared.delete(key);
        connection.disconnect();
      }
    }
  }
}
