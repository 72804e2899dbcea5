import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { Inbox } from "../support/inbox.js";
import { within } from "../support/wait.js";
import { newVue3App, Vuex4, VuexIntegration } from "./support/libraries.js";

/** Mirrors a store with the named actions. Each dispatch arrives as `[action, payload]`. */
export function mirrorStore(test, server, namespace, actionNames) {
  const dispatched = new Inbox(`the actions ${actionNames}`);
  const record = (name) => (context, payload) => dispatched.put([name, payload]);
  const store = Vuex4.createStore({
    actions: Object.fromEntries(actionNames.map((name) => [name, record(name)])),
  });
  const app = newVue3App()
    .use(store)
    .use(VuexIntegration, {
      connection: server.url + namespace,
      store,
      socketOptions: { forceNew: true },
    });
  const { socket } = app.config.globalProperties;
  test.after(() => socket.close());

  // Its reply shows that the server has dealt with all that this store sent before.
  const roundTrip = () => within(socket.emitWithAck("echo", null), () => "a round trip");
  return { store, dispatched, roundTrip };
}

export function describeVuexIntegration(server) {
  describe("vue-vuex-socket.io-opinionated-integration", () => {
    it("relays an action to the other stores once, though they send it back", async (t) => {
      const actions = ["client_userMessage", "socket_userMessage", "applicationError"];
      const tabs = [1, 2, 3].map(() => mirrorStore(t, server, "/helpers", actions));
      const [sender, ...others] = tabs;
      const roundTrips = () => Promise.all(tabs.map((tab) => tab.roundTrip()));
      await roundTrips();

      await sender.store.dispatch("client_userMessage", { text: "hello" });
      assert.deepEqual(await sender.dispatched.next(), ["client_userMessage", { text: "hello" }]);
      for (const { dispatched } of others) {
        assert.deepEqual(await dispatched.next(), ["socket_userMessage", { text: "hello" }]);
      }

      // The first takes the copies to the server. The second would bring back what they caused.
      await roundTrips();
      await roundTrips();
      for (const { dispatched } of tabs) {
        assert.deepEqual(dispatched.unread, []);
      }
    });
  });
}
