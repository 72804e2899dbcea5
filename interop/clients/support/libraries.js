// Loads the clients under Node, with `ws` and `eventsource` for the browser's classes. Several
// choose their code path by the globals that exist when they load, so the order here matters:
// first those that must not see a `window`.
//
// The root package.json overrides some of their dependencies. Nuxt's types, vue-remote's server
// and babel-runtime are never loaded, so a tiny package stands in for each. The Vue 2 plugins are
// handed their Vue, so their peer dependency may point to the workspace's Vue 3.
import { createRequire, register } from "node:module";
import { EventSource } from "eventsource";
import WebSocket from "ws";

const require = createRequire(import.meta.url);
register("./nuxt-app-resolver.js", import.meta.url);

export const { default: nuxtPluginV2 } = await import("nuxt-socket-io-v2/lib/plugin.js");
export const { default: nuxtPluginV3 } = await import("nuxt-socket-io-v3/lib/plugin.js");
export const { default: VuexIntegration } =
  await import("vue-vuex-socket.io-opinionated-integration");
export const { default: VueNativeSock } = require("vue-native-websocket");
export const VueRemote = require("vue-remote");
export const VueSseV2 = require("vue-sse-v2");
export const Vuex3 = require("vuex-v3");
export const Vuex4 = require("vuex-v4");
const Vue2 = require("vue-v2");
const Vue3 = require("vue");

Vue2.use(Vuex3);

Object.assign(globalThis, { EventSource, WebSocket });
globalThis.window = {
  EventSource,
  // vue-remote never clears its timer, which would keep the process alive.
  setInterval: (callback, delay) => setInterval(callback, delay).unref(),
};

export const { default: VueSseV1 } = require("vue-sse-v1");

/** A Vue 2 of its own, because plugins keep their connection on the constructor. */
export function newVue2() {
  return Vue2.extend();
}

/** A Vue 3 app that draws nothing, so it mounts on any object. */
export function newVue3App(component = {}) {
  const nothing = () => null;
  const renderer = Vue3.createRenderer({
    createComment: () => ({}),
    insert: nothing,
    remove: nothing,
  });
  return renderer.createApp({ ...component, render: nothing });
}
