import { createPatchbay } from "@patchbay/vue";
import { socketIo } from "@patchbay/vue/socket-io";
import { createApp } from "vue";
import App from "./App.vue";

createApp(App)
  .use(createPatchbay({ dialect: socketIo() }))
  .mount("#app");
