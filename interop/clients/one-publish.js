import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { AWKWARD_TEXT } from "../socketio/support/samples.js";
import { Inbox } from "../support/inbox.js";
import { connectJsonRpc } from "./json-rpc.js";
import { createNuxtPage, runEmitter } from "./nuxt-socket-io.js";
import { connectSockRpc, Type } from "./sock-rpc.js";
import { connectNativeWebSocket } from "./vue-native-websocket.js";
import { createRemoteComponent } from "./vue-remote.js";
import { connectSse } from "./vue-sse.js";
import { mirrorStore } from "./vuex-integration.js";
import { connectWsem } from "./wsem.js";

// Each subscribes to "todo", and then gives a function that awaits the next event's value.
const SUBSCRIBERS = {
  async "vue-native-websocket"(test, server) {
    const { socket, messages } = await connectNativeWebSocket(test, server, "/ws");
    socket.sendObj({ identifier: "subscribe", arguments: "todo" });
    await messages.next();
    return async () => (await messages.next()).data;
  },
  async "vue-remote"(test, server) {
    const { remote, frames } = createRemoteComponent(test, server, ["subscribe", "todo"]);
    remote.$emit("subscribe", "todo");
    await frames.next();
    return async () => (await frames.next()).data;
  },
  "vue-sse 1": (test, server) => subscribeSse(test, server, 1),
  "vue-sse 2": (test, server) => subscribeSse(test, server, 2),
  "nuxt-socket-io 2": (test, server) => subscribeNuxt(test, server, 2),
  "nuxt-socket-io 3": (test, server) => subscribeNuxt(test, server, 3),
  async "the Vuex integration"(test, server) {
    const actions = ["wsem:register", "todo"];
    const { store, dispatched, roundTrip } = mirrorStore(test, server, "/", actions);
    await store.dispatch("wsem:register", "todo");
    await dispatched.next();
    await roundTrip();
    return async () => (await dispatched.next())[1];
  },
  async "JSON-RPC"(test, server) {
    const { call, notifications } = connectJsonRpc(test, server, "WebSocket");
    await call("rpc.subscribe", ["todo"]);
    return async () => (await notifications.next()).params[0];
  },
  async "sock-rpc"(test, server) {
    const { request, events } = await connectSockRpc(test, server);
    await request(Type.SUBSCRIBE, { topic: "todo" });
    return async () => (await events.next()).payload.publish;
  },
  async "/wsem.js over client 2"(test, server) {
    const { wsem, roundTrip } = await connectWsem(test, server, 2);
    const todos = new Inbox("wsem's event todo");
    wsem.on("todo", (todo) => todos.put(todo));
    await roundTrip();
    return () => todos.next();
  },
};

async function subscribeSse(test, server, version) {
  const options = { query: "topic=todo", format: "json", events: ["todo"] };
  const received = await connectSse(test, server, version, options);
  return async () => (await received.next())[1];
}

async function subscribeNuxt(test, server, version) {
  const todos = new Inbox(`nuxt-socket-io ${version}'s event todo`);
  const data = { todo: {}, afterTodo: (todo) => todos.put(structuredClone(todo)) };
  const namespaceCfg = { emitters: ["wsem:register"], listeners: ["todo [afterTodo"] };
  const page = createNuxtPage(test, server, version, data, { namespaceCfg });
  await runEmitter(page, "wsem:register", "todo");
  return () => todos.next();
}

export function describeOnePublish(server) {
  describe("one publish", () => {
    it("reaches every client, once", async (t) => {
      const readers = new Map();
      for (const [name, subscribe] of Object.entries(SUBSCRIBERS)) {
        readers.set(name, await subscribe(t, server));
      }

      const todo = { text: `${AWKWARD_TEXT}\r\nsecond line`, tags: ["shop"], due: null };
      const { call } = connectJsonRpc(t, server, "POST");
      await call("publish", { topic: "todo", data: todo });
      // A duplicate would come before this one.
      await call("publish", { topic: "todo", data: "end" });
      for (const [name, next] of readers) {
        assert.deepEqual([name, await next(), await next()], [name, todo, "end"]);
      }
    });
  });
}
