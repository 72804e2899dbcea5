import { createPatchbay } from "@patchbay/vue";
import { createApp, type Component } from "vue";
import "./style.css";
import type { Namespaces } from "./api";
import App from "./App.vue";
import { chosenDialect, DIALECTS } from "./dialects";
import { displayName } from "./displayName";

// From here on, every name and payload is checked against the Java handlers.
declare module "@patchbay/vue" {
  interface Register {
    namespaces: Namespaces;
  }
}

createApp(App as Component)
  .use(createPatchbay({ dialect: DIALECTS[chosenDialect()].dialect, token: displayName }))
  .mount("#app");
