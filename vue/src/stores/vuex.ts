import type { Api, Stop } from "../core/api.js";
import type { Connection } from "../core/connection.js";
import { routeToStore, type Store, type StoreOptions } from "../core/store.js";

/** The part of a Vuex 4 store that is used. Vuex does not export its types. */
export interface VuexStore {
  readonly state: unknown;
  commit(type: string, payload?: unknown): void;
  dispatch(type: string, payload?: unknown): unknown;
  subscribeAction(listener: (action: { type: string; payload?: unknown }) => void): Stop;
}

/** Routes a connection into a Vuex store, including modules that are registered later. */
export function bindVuex<A extends Api>(
  store: VuexStore,
  connection: Connection<A>,
  options?: StoreOptions,
): Stop {
  // Vuex has no public way to list these, and it logs an error for each name that it lacks.
  const tables = store as unknown as Record<"_mutations" | "_actions", object>;
  const adapter: Store = {
    names: (kind) => Object.keys(tables[`_${kind}s`]),
    write(kind, name, payload) {
      store[kind === "mutation" ? "commit" : "dispatch"](name, payload);
    },
    onAction: (listener) =>
      store.subscribeAction(({ type, payload }) => {
        listener(type, payload === undefined ? [] : [payload]);
      }),
  };
  return routeToStore(connection, adapter, options);
}
