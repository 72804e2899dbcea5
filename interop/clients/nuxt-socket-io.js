import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { AWKWARD_TEXT } from "../socketio/support/samples.js";
import { assertEventually, within } from "../support/wait.js";
import { publish } from "./support/backend.js";
import { newVue2, newVue3App, nuxtPluginV2, nuxtPluginV3, Vuex3 } from "./support/libraries.js";
import { clearState } from "./support/nuxt-app.js";

/** A component with the given data, which has called `$nuxtSocket` with the given options. */
export function createNuxtPage(test, server, version, data, options) {
  const config = { nuxtSocketIO: { sockets: [{ url: server.url }], info: false } };
  const component = { data: () => ({ emitErrors: {}, ...data }) };
  const page = version === 2 ? mountInNuxt2(component, config) : mountInNuxt3(component, config);
  const socket = page.$nuxtSocket({ forceNew: true, ...options });
  test.after(() => socket.close());
  return page;
}

function mountInNuxt2(component, config) {
  const Vue = newVue2();
  Vue.prototype.$config = config;
  nuxtPluginV2({}, (name, value) => {
    Vue.prototype[`$${name}`] = value;
  });
  return new Vue({ ...component, store: new Vuex3.Store({}) });
}

function mountInNuxt3(component, config) {
  clearState();
  const app = newVue3App(component);
  app.config.globalProperties.$config = { public: config };
  nuxtPluginV3({
    provide(name, value) {
      app.config.globalProperties[`$${name}`] = value;
    },
  });
  return app.mount({});
}

/** Runs one of the methods that the `emitters` option adds to a page. */
export function runEmitter(page, name, ...args) {
  return within(page[name](...args), () => `the emitter ${name}`);
}

export function describeNuxtSocketIo(server) {
  for (const version of [2, 3]) {
    describe(`nuxt-socket-io ${version}`, () => {
      it("sends an emitter's message, and stores the reply", async (t) => {
        const data = { draft: { text: AWKWARD_TEXT }, saved: {} };
        const namespaceCfg = { emitters: ["echo + draft --> saved"] };
        const page = createNuxtPage(t, server, version, data, { namespaceCfg });
        await runEmitter(page, "echo");
        assert.deepEqual({ ...page.saved }, { text: AWKWARD_TEXT });
      });

      it("files a refusal under emitErrors", async (t) => {
        const namespaceCfg = { emitters: ["fail --> outcome"] };
        const page = createNuxtPage(t, server, version, { outcome: "none" }, { namespaceCfg });
        await runEmitter(page, "fail");
        const [error] = page.emitErrors.fail;
        assert.equal(error.message, "not today");
        assert.deepEqual({ ...error.errorDetails }, { evt: "fail", code: 400 });
        assert.equal(page.outcome, "none");
      });

      it("stores a listener's event", async (t) => {
        const namespaceCfg = { emitters: ["wsem:register"], listeners: ["todo --> latest"] };
        const page = createNuxtPage(t, server, version, { latest: "" }, { namespaceCfg });
        await runEmitter(page, "wsem:register", "todo");
        await publish(server, "todo", "milk");
        await assertEventually(() => page.latest, "milk");
      });

      it("builds its methods from getAPI, and calls one", async (t) => {
        const options = { channel: "/helpers", serverAPI: true };
        const page = createNuxtPage(t, server, version, { ioApi: {}, ioData: {} }, options);
        await assertEventually(() => page.ioApi.ready, true);
        await runEmitter(page.ioApi, "echo", { text: AWKWARD_TEXT });
        assert.deepEqual({ ...page.ioData.echo.resp }, { text: AWKWARD_TEXT });
      });
    });
  }
}
