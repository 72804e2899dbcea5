import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { AWKWARD_TEXT } from "../socketio/support/samples.js";
import { Inbox } from "../support/inbox.js";
import { callHandler, publish, webSocketUrl } from "./support/backend.js";
import { newVue2, VueNativeSock, Vuex3 } from "./support/libraries.js";

/** Installs the plugin with a store, whose mutations and actions fill the returned inboxes. */
export async function connectNativeWebSocket(test, server, path, options = { format: "json" }) {
  const opens = new Inbox("SOCKET_ONOPEN");
  const closes = new Inbox("SOCKET_ONCLOSE");
  const messages = new Inbox("SOCKET_ONMESSAGE");
  const greetings = new Inbox("the action chat/greet");
  const store = new Vuex3.Store({
    mutations: {
      SOCKET_ONOPEN: (state, event) => opens.put(event),
      SOCKET_ONCLOSE: (state, event) => closes.put(event),
      SOCKET_ONMESSAGE: (state, message) => messages.put(message),
    },
    modules: {
      chat: {
        namespaced: true,
        state: () => ({ title: "" }),
        mutations: {
          setTitle(state, frame) {
            state.title = frame.data;
          },
        },
        actions: { greet: (context, frame) => greetings.put(frame) },
      },
    },
  });
  const Vue = newVue2().use(VueNativeSock, webSocketUrl(server, path), { store, ...options });
  const socket = new Vue().$socket;
  test.after(() => socket.close());
  await opens.next();
  return { socket, store, messages, greetings, closes };
}

export function describeNativeWebSocket(server) {
  describe("vue-native-websocket", () => {
    it("calls a handler, and commits the reply", async (t) => {
      const { socket, messages } = await connectNativeWebSocket(t, server, "/ws");
      socket.sendObj({ identifier: "echo", arguments: AWKWARD_TEXT });
      assert.deepEqual(await messages.next(), { identifier: "echo", data: AWKWARD_TEXT });
    });

    it("gets a topic's events from subscribing until unsubscribing", async (t) => {
      const { socket, messages } = await connectNativeWebSocket(t, server, "/ws");
      socket.sendObj({ identifier: "subscribe", arguments: "todo" });
      socket.sendObj({ identifier: "subscribe", arguments: "feed:last" });
      await messages.take(2);
      await publish(server, "todo", "milk");
      assert.deepEqual(await messages.next(), { identifier: "todo", data: "milk" });

      socket.sendObj({ identifier: "unsubscribe", arguments: "todo" });
      assert.deepEqual(await messages.next(), { identifier: "unsubscribe", data: true });
      await publish(server, "todo", "eggs");
      await publish(server, "feed:last", "end");
      assert.deepEqual(await messages.next(), { identifier: "feed:last", data: "end" });
    });

    it("applies the mutations and actions that the server pushes", async (t) => {
      const { store, greetings } = await connectNativeWebSocket(
        t,
        server,
        "/ws?namespace=/helpers",
      );
      const push = (kind, name, data) =>
        callHandler(server, "/helpers", kind, { namespace: "chat", name, data });
      await push("commit", "setTitle", AWKWARD_TEXT);
      await push("dispatch", "greet", { to: "Ada" });
      assert.deepEqual(await greetings.next(), {
        namespace: "chat",
        action: "greet",
        data: { to: "Ada" },
      });
      assert.equal(store.state.chat.title, AWKWARD_TEXT);
    });

    it("has its subprotocol selected", async (t) => {
      const options = { format: "json", protocol: "my-protocol" };
      const { socket } = await connectNativeWebSocket(t, server, "/ws", options);
      assert.equal(socket.protocol, "my-protocol");
    });

    it("exchanges bare text and bytes when it has no format", async (t) => {
      const path = "/ws?namespace=/helpers";
      const { socket, messages } = await connectNativeWebSocket(t, server, path, {});
      socket.send("some data");
      socket.send(Uint8Array.of(4, 0, 255));
      const [text, bytes] = await messages.take(2);
      assert.equal(text.data, "SOME DATA");
      assert.deepEqual([...bytes.data], [4, 0, 255]);
    });

    it("is told why it was refused", async (t) => {
      const { closes } = await connectNativeWebSocket(t, server, "/ws?namespace=/private");
      const { code, reason } = await closes.next();
      assert.equal(code, 4401);
      assert.notEqual(reason, "");
    });
  });
}
