import { hasInjectionContext, inject, type App, type InjectionKey } from "vue";
import type { ConnectionOptions } from "./core/options.js";
import { Registry, type Lease, type Target } from "./core/registry.js";
import type { ApiOf, NamespaceName, RootName } from "./register.js";

export type PatchbayOptions =
  ConnectionOptions | { connections: Record<string, ConnectionOptions> };

export interface Patchbay {
  install(app: App): void;
  /** A connection for code outside components and stores. */
  acquire<Namespace extends NamespaceName = RootName>(
    target?: Target<Namespace>,
  ): Lease<ApiOf<Namespace>>;
  /** Disconnects everything. Unmounting the app does so too. */
  close(): void;
}

// The same in every copy of this module, of which a server bundle may hold two.
const KEY = Symbol.for("patchbay") as InjectionKey<Patchbay>;

/** The Vue plugin. Where there is no window, as in server rendering, it opens nothing. */
export function createPatchbay(options: PatchbayOptions): Patchbay {
  const connections = "connections" in options ? options.connections : { default: options };
  const registry = new Registry(connections, typeof window === "undefined");
  const patchbay: Patchbay = {
    install(app) {
      app.provide(KEY, patchbay);
      app.onUnmount(() => {
        registry.close();
      });
      registry.start();
    },
    acquire: (target) => registry.acquire(target),
    close() {
      registry.close();
    },
  };
  return patchbay;
}

export function usePatchbay(): Patchbay {
  const patchbay = hasInjectionContext() ? inject(KEY, undefined) : undefined;
  if (!patchbay) {
    throw new Error(
      "Patchbay was not found. Call app.use(createPatchbay(…)) first, and use composables " +
        "in a component's or a store's setup.",
    );
  }
  return patchbay;
}
