import type { Api, Stop } from "../core/api.js";
import type { Connection } from "../core/connection.js";
import type { VuexStore } from "../stores/vuex.js";
import { EmitBacks } from "./emit-backs.js";
import { parseEntry } from "./entry.js";

export interface VuexEntries {
  /** `event --> MUTATION` */
  mutations?: string[];
  /** `event --> action` */
  actions?: string[];
  /** `event <-- module/property`: emits `{data}` when that part of the state changes. */
  emitBacks?: string[];
}

/** Runs nuxt-socket-io's `vuex` entries. */
export function bindVuexEntries<A extends Api>(
  store: VuexStore,
  connection: Connection<A>,
  { mutations = [], actions = [], emitBacks = [] }: VuexEntries,
): Stop {
  const scope = connection.scope() as unknown as Connection;
  const changes = new EmitBacks(() => store.state as object);
  const route = (text: string, write: "commit" | "dispatch") => {
    const { name, target = name } = parseEntry(text, "-->");
    scope.on(name, (data: unknown) => {
      changes.fromServer(() => store[write](target, data));
    });
  };
  for (const text of mutations) {
    route(text, "commit");
  }
  for (const text of actions) {
    route(text, "dispatch");
  }
  const watchers = emitBacks.map((text) => {
    const { name, target = name } = parseEntry(text, "<--");
    return changes.watch(target, (data) => {
      scope.emit(name, { data });
    });
  });
  return () => {
    scope.dispose();
    for (const stop of watchers) {
      stop();
    }
  };
}
