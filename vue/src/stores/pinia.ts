import type { PiniaPluginContext, StateTree } from "pinia";
import { useScope } from "../composables/scope.js";
import type { Target } from "../core/registry.js";
import { routeToStore, type Store, type StoreOptions } from "../core/store.js";

export interface PiniaBridgeOptions extends StoreOptions {
  /** Default: the app's first connection. */
  connection?: Target;
}

declare module "pinia" {
  // The parameters must be the same as Pinia's.
  // eslint-disable-next-line @typescript-eslint/no-unused-vars
  interface DefineStoreOptionsBase<S extends StateTree, Store> {
    /** Routes a connection into this store until its `$dispose()`. */
    patchbay?: PiniaBridgeOptions;
  }
}

/**
 * The Pinia plugin for stores that have the `patchbay` option. A store's id is its module's name,
 * and since Pinia has no mutations, actions stand in for them.
 */
export function piniaBridge({ app, store, options }: PiniaPluginContext): void {
  const { patchbay } = options;
  if (!patchbay) {
    return;
  }
  const module = `${store.$id}/`;
  const actions = store as unknown as Record<string, (payload: unknown) => unknown>;
  const adapter: Store = {
    names: () => Object.keys(options.actions).map((name) => module + name),
    write: (_kind, name, payload) => actions[name.slice(module.length)]?.(payload),
    onAction: (listener) =>
      store.$onAction(({ name, args }) => {
        listener(module + name, args);
      }),
  };
  // Pinia runs its plugins in the store's effect scope, so all this ends with the store.
  const connection = app.runWithContext(() => useScope(patchbay.connection));
  routeToStore(connection, adapter, patchbay);
}
