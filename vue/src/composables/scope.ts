import { onScopeDispose, toValue, watch, type MaybeRefOrGetter } from "vue";
import type { Api, Stop } from "../core/api.js";
import type { Connection } from "../core/connection.js";
import type { Target } from "../core/registry.js";
import { usePatchbay } from "../plugin.js";

export interface OnConnection<A extends Api> {
  /** Default: the app's first connection. */
  connection?: Connection<A>;
}

/** A name that may change, or be missing for a while. */
export type Changing<Name> = MaybeRefOrGetter<Name | null | undefined>;

/** A scope that ends with the calling component, store or effect scope. */
export function useScope<A extends Api>(source: Connection<A> | Target = {}): Connection<A> {
  if ("scope" in source) {
    const scope = source.scope();
    onScopeDispose(() => {
      scope.dispose();
    }, true);
    return scope;
  }
  const { connection, release } = usePatchbay().acquire(source);
  onScopeDispose(release, true);
  return connection as unknown as Connection<A>;
}

/** Keeps `start` running for the current value of a name. */
export function follow<Name extends string>(name: Changing<Name>, start: (name: Name) => Stop) {
  const watcher = watch(
    () => toValue(name),
    (current, _previous, onCleanup) => {
      if (current) {
        onCleanup(start(current));
      }
    },
    { immediate: true },
  );
  return watcher.stop;
}
