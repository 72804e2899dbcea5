import { onTestFinished } from "vitest";
import { createApp, type App, type Component } from "vue";
import { jsonRpc } from "../../src/dialects/json-rpc.js";
import { createPatchbay, type ConnectionOptions, type PatchbayOptions } from "../../src/index.js";
import { QUICKLY, SERVER } from "./clients.js";

export function settings(changes?: Partial<ConnectionOptions>): ConnectionOptions {
  return { dialect: jsonRpc(), url: SERVER, reconnect: QUICKLY, ...changes };
}

/** An app that ends with the test. */
export function mount(root: Component, options: PatchbayOptions, extend?: (app: App) => unknown) {
  const patchbay = createPatchbay(options);
  const app = createApp(root).use(patchbay);
  const element = document.createElement("div");
  extend?.(app);
  const component = app.mount(element);
  onTestFinished(() => {
    app.unmount();
  });
  return { app, component, element, patchbay };
}

/** Runs a function as a component's setup, and gives its result. */
export function inSetup<T>(setup: () => T, options: PatchbayOptions = settings()): T {
  let result!: T;
  const root = {
    setup() {
      result = setup();
      return () => null;
    },
  };
  mount(root, options);
  return result;
}
