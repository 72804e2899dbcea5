// @vitest-environment happy-dom
import { createPinia, defineStore } from "pinia";
import { describe, expect, it, vi } from "vitest";
import { defineComponent, h, nextTick, ref } from "vue";
import { createStore } from "vuex";
import { jsonRpc } from "../src/dialects/json-rpc.js";
import { socketIo } from "../src/dialects/socket-io.js";
import { useTopic } from "../src/index.js";
import { piniaBridge } from "../src/stores/pinia.js";
import { bindVuex } from "../src/stores/vuex.js";
import { connected, dialects, open, publish, QUICKLY, reaches } from "./support/clients.js";
import { recorded, relayTo, SERVER } from "./support/clients.js";
import { mount, settings } from "./support/mount.js";
import { nodeServer } from "./support/node-server.js";

/** A Vuex store whose mutations and actions note what they get. `a/b` is in the module `a`. */
function notingStore(mutations: string[], actions: string[] = []) {
  const log: [string, unknown][] = [];
  const table = (names: string[]) =>
    Object.fromEntries(
      names.map((name) => [name, (_: unknown, payload: unknown) => void log.push([name, payload])]),
    );
  const inModule = (names: string[]) =>
    Object.fromEntries(
      Object.entries(table(names))
        .filter(([name]) => name.startsWith("chat/"))
        .map(([name, handler]) => [name.slice("chat/".length), handler]),
    );
  const atRoot = (names: string[]) => table(names.filter((name) => !name.includes("/")));
  const store = createStore({
    mutations: atRoot(mutations),
    actions: atRoot(actions),
    modules: {
      chat: { namespaced: true, mutations: inModule(mutations), actions: inModule(actions) },
    },
  });
  return { store, log, names: () => log.map(([name]) => name) };
}

describe("Vuex", () => {
  it("commits the lifecycle, under names that can be changed", async () => {
    const relay = await relayTo(SERVER);
    const lifecycle = ["ONCLOSE", "ONERROR", "ONGAP", "RECONNECT", "RECONNECT_ERROR"];
    const { store, log, names } = notingStore(["✅", ...lifecycle.map((key) => `SOCKET_${key}`)]);
    const connection = open(jsonRpc(), { url: relay.url, reconnect: { ...QUICKLY, attempts: 1 } });
    bindVuex(store, connection, { mutations: { ONOPEN: "✅" } });
    await connection.connect();
    relay.cut();
    await reaches(connection, "disconnected");
    relay.mend();
    await connection.connect();

    await expect
      .poll(names)
      .toEqual([
        "✅",
        ...["SOCKET_ONERROR", "SOCKET_ONCLOSE", "SOCKET_RECONNECT"],
        ...["SOCKET_ONERROR", "SOCKET_RECONNECT_ERROR"],
        ...["✅", "SOCKET_ONGAP"],
      ]);
    expect(log).toContainEqual(["SOCKET_RECONNECT", 1]);
  });

  it.each(dialects("sse"))("routes mutation and action frames over %s", async (_, dialect) => {
    const { store, log } = notingStore(["chat/setTitle", "setTitle", "SOCKET_ONMESSAGE"], ["go"]);
    const connection = open(dialect(), { namespace: "/helpers" });
    bindVuex(store, connection);
    await connection.call("commit", { namespace: "chat", name: "setTitle", data: "Hi" });
    await connection.call("dispatch", { name: "go", data: 1 });
    await connection.call("commit", { name: "unknown", data: 2 });

    await expect
      .poll(() => log)
      .toMatchObject([
        ["chat/setTitle", { namespace: "chat", mutation: "setTitle", data: "Hi" }],
        ["go", { action: "go", data: 1 }],
        ["SOCKET_ONMESSAGE", { mutation: "unknown", data: 2 }],
      ]);
  });

  it("routes each connection's events by its prefix, into any module, until stopped", async () => {
    const { store, log } = notingStore(["chat/PUBLIC_TODO", "PRIVATE_TODO"], ["public_todo"]);
    const [outer, inner] = [open(jsonRpc()), open(jsonRpc())];
    const stop = bindVuex(store, outer, { prefix: "PUBLIC_", topics: ["todo"] });
    bindVuex(store, inner, { prefix: "PRIVATE_" });
    await outer.call("publish", { topic: "todo", data: "milk" });
    await expect.poll(() => log).toHaveLength(2);

    stop();
    await Promise.all([outer.subscribe("todo").ready, inner.subscribe("todo").ready]);
    await outer.call("publish", { topic: "todo", data: "eggs" });
    await outer.call("echo", 0);
    await expect
      .poll(() => log)
      .toEqual([
        ["chat/PUBLIC_TODO", "milk"],
        ["public_todo", "milk"],
        ["PRIVATE_TODO", "eggs"],
      ]);
  });

  it("lets a hook change or drop what passes", async () => {
    const { store, log } = notingStore(["SOCKET_ONOPEN", "SOCKET_ITEM"]);
    const connection = open(jsonRpc());
    bindVuex(store, connection, {
      topics: ["todo"],
      passToStore(name, payload, next) {
        if (name === "todo") {
          next("item", { text: payload });
        }
      },
    });
    await connection.call("publish", { topic: "todo", data: "milk" });
    await expect.poll(() => log).toEqual([["SOCKET_ITEM", { text: "milk" }]]);
  });

  it("mirrors actions to a server that echoes them, with no loop", async () => {
    const [io, url] = await nodeServer();
    io.on("connection", (socket) => socket.on("say", (text) => io.emit("say", text)));
    const { dialect, sent } = recorded(socketIo());
    const { store, log } = notingStore([], ["say"]);
    bindVuex(store, open(dialect, { url }), { actionPrefix: "", mirror: true });

    await store.dispatch("say", "hello");
    await expect.poll(() => log).toHaveLength(2);
    expect(sent.map(({ name, args }) => [name, args])).toEqual([["say", ["hello"]]]);
  });
});

describe("Pinia", () => {
  it("keeps a store's subscription after its first component, until $dispose (F30)", async () => {
    const onSync = vi.fn();
    const useTodos = defineStore("todos", () => {
      const items = ref<string[]>([]);
      useTopic("todo", (item: string) => items.value.push(item), { onSync });
      return { items };
    });
    const First = defineComponent(() => {
      const todos = useTodos();
      return () => todos.items.join();
    });
    const [pinia, isShown] = [createPinia(), ref(true)];
    const root = { render: () => isShown.value && h(First) };
    const { patchbay } = mount(root, settings(), (app) => app.use(pinia));
    await expect.poll(() => onSync).toHaveBeenCalled();
    isShown.value = false;
    await nextTick();
    const todos = useTodos(pinia);
    await publish("todo", "milk");
    await expect.poll(() => todos.items).toEqual(["milk"]);

    todos.$dispose();
    const { connection } = patchbay.acquire();
    const heard = new Promise((resolve) => connection.subscribe("todo", resolve));
    await connection.call("publish", { topic: "todo", data: "eggs" });
    await heard;
    expect(todos.items).toEqual(["milk"]);
  });

  it("routes the lifecycle, frames and events to actions, and mirrors, until $dispose", async () => {
    const useChat = defineStore("chat", {
      state: () => ({ isOpen: false, title: "", heard: [] as string[] }),
      actions: {
        SOCKET_ONOPEN() {
          this.isOpen = true;
        },
        setTitle({ data }: { data: string }) {
          this.title = data;
        },
        socket_socket_userMessage(text: string) {
          this.heard.push(text);
          this.say("caused by the server");
        },
        say: (text: string) => text,
      },
      patchbay: {
        connection: { namespace: "/helpers" },
        mirror: (action) => action === "chat/say" && "client_userMessage",
      },
    });
    const pinia = createPinia().use(piniaBridge);
    const { dialect, sent } = recorded(jsonRpc());
    const { patchbay } = mount({ render: () => null }, settings({ dialect }), (app) =>
      app.use(pinia),
    );
    const chat = useChat(pinia);
    const other = await connected(jsonRpc(), { namespace: "/helpers" });
    const heard = new Promise((resolve) => other.once("socket_userMessage", resolve));
    chat.say("hello");
    expect(await heard).toBe("hello");

    other.emit("client_userMessage", "hi");
    other.emit("commit", { namespace: "chat", name: "setTitle", data: "News" });
    await expect.poll(() => chat.$state).toEqual({ isOpen: true, title: "News", heard: ["hi"] });
    expect(sent).toHaveLength(1);

    const { connection, release } = patchbay.acquire({ namespace: "/helpers" });
    release();
    expect(connection.state.status).toBe("connected");
    chat.$dispose();
    expect(connection.state.status).toBe("disconnected");
  });
});
