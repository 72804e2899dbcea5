import { RawFrames, type Api, type Stop } from "./api.js";
import type { Connection } from "./connection.js";
import type { ConnectionState } from "./options.js";
import { asOne, fieldsOf } from "./values.js";

export type WriteKind = "mutation" | "action";

/** What routing needs of a store. A name includes its module, as in `chat/setTitle`. */
export interface Store {
  names(kind: WriteKind): string[];
  write(kind: WriteKind, name: string, payload: unknown): void;
  /** Tells of each action as it starts. */
  onAction(listener: (name: string, args: unknown[]) => void): Stop;
}

export type LifecycleMutation =
  "ONOPEN" | "ONCLOSE" | "ONERROR" | "ONMESSAGE" | "ONGAP" | "RECONNECT" | "RECONNECT_ERROR";

type Route = (name: string, payload: unknown) => void;

export interface StoreOptions {
  /** The event `todo` commits `SOCKET_TODO`. Default: `SOCKET_`. */
  prefix?: string;
  /** The event `todo` dispatches `socket_todo`. Default: the prefix in lower case. */
  actionPrefix?: string;
  /** Other names for the lifecycle mutations, which by default have the prefix. */
  mutations?: Partial<Record<LifecycleMutation, string>>;
  /** Sees each event and lifecycle mutation first. It reaches the store only through `next`. */
  passToStore?: (name: string, payload: unknown, next: Route) => void;
  /** Which actions are also emitted to the server. A string is the event to use. Default: none. */
  mirror?: boolean | ((action: string) => boolean | string);
  /** Topics to subscribe to for as long as the routing lasts. */
  topics?: string[];
}

/** Routes a connection into a store. Mutations and actions that the store lacks are left out. */
export function routeToStore<A extends Api>(
  connection: Connection<A>,
  store: Store,
  options: StoreOptions = {},
): Stop {
  const { prefix = "SOCKET_", actionPrefix = prefix.toLowerCase(), mirror } = options;
  const scope = connection.scope() as unknown as Connection;
  const lifecycleName = (key: LifecycleMutation) => options.mutations?.[key] ?? prefix + key;
  // What the server caused is not mirrored, or the two would echo it for ever.
  let isRouting = false;

  function write(kind: WriteKind, matches: (name: string) => boolean, payload: unknown): boolean {
    const names = store.names(kind).filter(matches);
    const wasRouting = isRouting;
    isRouting = true;
    try {
      for (const name of names) {
        store.write(kind, name, payload);
      }
    } finally {
      isRouting = wasRouting;
    }
    return names.length > 0;
  }

  function routeFrame(frame: unknown): boolean {
    const { namespace, mutation, action } = fieldsOf(frame);
    const path = [namespace, mutation ?? action].filter((part) => part).join("/");
    const kind = mutation ? "mutation" : "action";
    return !!(mutation ?? action) && write(kind, (name) => name === path, frame);
  }

  function routeNamed(event: string, payload: unknown): boolean {
    const committed = write("mutation", inAnyModule((prefix + event).toUpperCase()), payload);
    const dispatched = write("action", inAnyModule(actionPrefix + event), payload);
    return committed || dispatched;
  }

  const routeEvent: Route = (event, payload) => {
    const isRouted = event === RawFrames.JSON ? routeFrame(payload) : routeNamed(event, payload);
    if (!isRouted) {
      const isRaw = Object.values<string>(RawFrames).includes(event);
      commit(lifecycleName("ONMESSAGE"), isRaw ? payload : { event, data: payload });
    }
  };
  const commit: Route = (name, payload) => void write("mutation", inAnyModule(name), payload);
  const pass =
    options.passToStore ??
    ((name, payload, next) => {
      next(name, payload);
    });
  const tell = (key: LifecycleMutation, payload?: unknown) => {
    pass(lifecycleName(key), payload, commit);
  };

  scope.onAny((event, args) => {
    pass(event, asOne(args), routeEvent);
  });
  tellLifecycle(scope, tell);
  scope.onError((error) => {
    const isHeard = store.names("mutation").some(inAnyModule(lifecycleName("ONERROR")));
    // Listening has switched the connection's own logging off.
    if (!isHeard) {
      console.error(error);
    }
    tell("ONERROR", error);
  });
  for (const topic of options.topics ?? []) {
    scope.subscribe(topic);
  }
  const stopMirroring = store.onAction((action, args) => {
    const event = !isRouting && (typeof mirror === "function" ? mirror(action) : mirror);
    if (event) {
      scope.emit(event === true ? action : event, ...args);
    }
  });
  return () => {
    stopMirroring();
    scope.dispose();
  };
}

function inAnyModule(wanted: string) {
  return (name: string) => name === wanted || name.endsWith(`/${wanted}`);
}

function tellLifecycle(
  connection: Connection,
  tell: (key: LifecycleMutation, payload?: unknown) => void,
): void {
  let before: ConnectionState | undefined;
  const follow = (state: ConnectionState) => {
    const previous = before?.status;
    before = state;
    if (state.error) {
      tell("ONERROR", state.error);
    }
    if ((state.status === "connected") !== (previous === "connected")) {
      tell(previous === "connected" ? "ONCLOSE" : "ONOPEN", state);
    }
    if (state.status === "reconnecting") {
      tell("RECONNECT", state.attempt);
    } else if (state.error && previous === "reconnecting") {
      tell("RECONNECT_ERROR", true);
    }
  };
  connection.onState(follow);
  connection.onGap(() => {
    tell("ONGAP");
  });
  follow(connection.state);
}
