import { createApp, type Component } from "vue";
import "./style.css";
import App from "./App.vue";
import { connect } from "./connection";
import { displayName } from "./displayName";

createApp(App as Component).mount("#app");
connect(displayName);
