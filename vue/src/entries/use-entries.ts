import { shallowReactive, type Ref } from "vue";
import { useScope, type OnConnection } from "../composables/scope.js";
import type { Api } from "../core/api.js";
import type { Connection } from "../core/connection.js";
import { PatchbayError } from "../core/errors.js";
import type { ConnectionState } from "../core/options.js";
import { useConnection } from "../composables/use-connection.js";
import { EmitBacks } from "./emit-backs.js";
import { hookOf, parseEntry, readPath, setterOf } from "./entry.js";

export interface Entries<A extends Api> extends OnConnection<A> {
  /** `pre] event + message --> property [post`: a method that makes the call. */
  emitters?: string[];
  /** `pre] event --> property [post`: stores what the event carries. */
  listeners?: string[];
  /** `pre] event <-- property [post`: makes the call when the property changes. */
  emitBacks?: string[];
  /** Emit-backs send the value itself and want no reply. Default: they call with `{data}`. */
  bare?: boolean;
  /** Default: the connection's time-out. */
  emitTimeout?: number;
}

/** Resolves to the reply, or to undefined if its `pre` hook said no. */
export type Emitter = (message?: unknown) => Promise<unknown>;

export interface UseEntriesReturn {
  /** By event. They are also set on the context. */
  emitters: Record<string, Emitter>;
  /** The latest failures of each event. */
  emitErrors: Record<string, EmitError[]>;
  socketStatus: Readonly<Ref<ConnectionState>>;
}

export interface EmitError {
  error: PatchbayError;
  message: string;
  timestamp: number;
}

const ERRORS_KEPT = 20;

/**
 * Runs nuxt-socket-io's entries on a context, which holds their properties and hooks: a reactive
 * object, a Pinia store, or a component's `this` in `created`.
 */
export function useEntries<A extends Api>(context: object, entries: Entries<A>): UseEntriesReturn {
  const scope = useScope(entries.connection) as unknown as Connection;
  const emitErrors = shallowReactive<Record<string, EmitError[]>>({});
  const emitBacks = new EmitBacks(() => context);

  async function call(event: string, message: unknown): Promise<unknown> {
    try {
      return await scope.callWith(event, { timeout: entries.emitTimeout }, message ?? null);
    } catch (failure) {
      const error = failure as PatchbayError;
      const latest = { error, message: error.message, timestamp: Date.now() };
      emitErrors[event] = [...(emitErrors[event] ?? []), latest].slice(-ERRORS_KEPT);
      throw error;
    }
  }

  function storeIn(path: string) {
    const set = setterOf(context, path);
    return (value: unknown) => {
      emitBacks.fromServer(() => {
        set(value);
      });
    };
  }

  function emitter(text: string): [string, Emitter] {
    const entry = parseEntry(text, "-->");
    const [pre, post] = [hookOf(context, entry.pre), hookOf(context, entry.post)];
    const store = entry.target ? storeIn(entry.target) : undefined;
    async function emit(given: unknown) {
      const message = given ?? (entry.message ? readPath(context, entry.message) : undefined);
      if (pre && (await pre(message)) === false) {
        return undefined;
      }
      const reply = await call(entry.name, message);
      store?.(reply);
      post?.(reply);
      return reply;
    }
    return [entry.name, (message) => recorded(emit(message))];
  }

  function listener(text: string): void {
    const entry = parseEntry(text, "-->");
    const [pre, post] = [hookOf(context, entry.pre), hookOf(context, entry.post)];
    // An entry with a hook and no arrow may be there for the hook alone.
    const isHookOnly = !entry.target && (pre ?? post) && !(entry.name in context);
    const store = isHookOnly ? undefined : storeIn(entry.target ?? entry.name);
    scope.on(entry.name, (data: unknown) => {
      if (pre?.(data) !== false) {
        store?.(data);
        post?.(data);
      }
    });
  }

  function emitBack(text: string): void {
    const entry = parseEntry(text, "<--");
    const [pre, post] = [hookOf(context, entry.pre), hookOf(context, entry.post)];
    const path = entry.target ?? entry.name;
    async function send(data: unknown, previous: unknown) {
      if (pre && (await pre(data, previous)) === false) {
        return;
      }
      if (entries.bare) {
        scope.emit(entry.name, data);
      } else {
        const reply = await call(entry.name, { data });
        post?.(reply);
      }
    }
    setterOf(context, path);
    emitBacks.watch(path, (data, previous) => void recorded(send(data, previous)));
  }

  const emitters = Object.fromEntries((entries.emitters ?? []).map(emitter));
  entries.listeners?.forEach(listener);
  entries.emitBacks?.forEach(emitBack);
  Object.assign(context, emitters);
  return { emitters, emitErrors, socketStatus: useConnection(scope).state };
}

/** A failed call is in `emitErrors`, so nobody has to await it. A fault in a hook is logged. */
function recorded<T>(outcome: Promise<T>): Promise<T> {
  outcome.catch((failure: unknown) => {
    if (!(failure instanceof PatchbayError)) {
      console.error(failure);
    }
  });
  return outcome;
}
