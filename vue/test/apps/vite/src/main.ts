import { createPatchbay } from "@patchbay/vue";
import { optionsApi } from "@patchbay/vue/options-api";
import { socketIo } from "@patchbay/vue/socket-io";
import { createApp } from "vue";
import type { Namespaces } from "./api";
import App from "./App.vue";

declare module "@patchbay/vue" {
  interface Register {
    namespaces: Namespaces;
  }
}

createApp(App)
  .use(createPatchbay({ dialect: socketIo(), token: "Ada" }))
  .use(optionsApi)
  .mount("#app");
