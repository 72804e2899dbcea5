import { type App, type ComponentPublicInstance, type Plugin } from "vue";
import type { Connection } from "./core/connection.js";
import type { Lease, Target } from "./core/registry.js";
import { fieldsOf } from "./core/values.js";
import { usePatchbay } from "./plugin.js";
import type { ApiOf, NamespaceName, RootName } from "./register.js";

export interface OptionsApiSettings {
  /** Lets the handler `todoAdded` hear the event `todo-added`. Default: false. */
  camelCase?: boolean;
}

// Each handler declares its own arguments, and `this` is whichever component has it.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Handlers = Record<string, (this: any, ...args: any[]) => unknown>;

declare module "vue" {
  interface ComponentCustomProperties {
    /** The app's first connection. What is added through it ends with this component. */
    // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-arguments -- An app's differs.
    readonly $socket: Connection<ApiOf>;
    /** Any of the app's connections, for as long as this component lives. */
    $connection<Namespace extends NamespaceName = RootName>(
      target?: Target<Namespace>,
    ): Connection<ApiOf<Namespace>>;
  }

  interface ComponentCustomOptions {
    /** Handlers by event name, and `onopen`, `onclose`, `onerror`, `ongap` and `onmessage`. */
    sockets?: Handlers;
  }
}

/** Adds `this.$socket`, `this.$connection()` and the `sockets` option. Install Patchbay first. */
export const optionsApi: Plugin<[OptionsApiSettings?]> = (app: App, { camelCase } = {}) => {
  const patchbay = app.runWithContext(usePatchbay);
  const leases = new WeakMap<ComponentPublicInstance, Map<string, Lease>>();

  function connectionOf(component: ComponentPublicInstance, target: Target = {}): Connection {
    const held = leases.get(component) ?? new Map<string, Lease>();
    const key = JSON.stringify(target);
    const lease = held.get(key) ?? patchbay.acquire(target);
    leases.set(component, held.set(key, lease));
    if (component.$.isUnmounted) {
      lease.release();
    }
    return lease.connection;
  }

  app.config.optionMergeStrategies.sockets = (inherited, own) => ({
    ...fieldsOf(inherited),
    ...fieldsOf(own),
  });
  app.mixin({
    computed: {
      $socket(this: ComponentPublicInstance) {
        return connectionOf(this);
      },
    },
    created(this: ComponentPublicInstance) {
      const { sockets } = this.$options as { sockets?: Handlers };
      if (sockets) {
        listen(connectionOf(this), this, sockets, camelCase ? toCamelCase : (name) => name);
      }
    },
    unmounted(this: ComponentPublicInstance) {
      for (const { release } of leases.get(this)?.values() ?? []) {
        release();
      }
    },
    methods: {
      $connection(this: ComponentPublicInstance, target?: Target) {
        return connectionOf(this, target);
      },
    },
  });
};

function listen(
  connection: Connection,
  component: ComponentPublicInstance,
  { onopen, onclose, onerror, ongap, onmessage, ...events }: Handlers,
  normalize: (name: string) => string,
): void {
  const handlers = new Map(Object.entries(events).map(([name, run]) => [normalize(name), run]));
  let wasOpen = connection.state.status === "connected";
  connection.onAny((event, args) => {
    onmessage?.call(component, event, ...args);
    handlers.get(normalize(event))?.apply(component, args);
  });
  connection.onState((state) => {
    const isOpen = state.status === "connected";
    const handler = isOpen === wasOpen ? undefined : isOpen ? onopen : onclose;
    wasOpen = isOpen;
    if (state.error) {
      onerror?.call(component, state.error);
    }
    handler?.call(component, state);
  });
  connection.onGap(() => ongap?.call(component));
  if (onerror) {
    connection.onError(onerror.bind(component));
  }
}

function toCamelCase(name: string): string {
  return name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
}
