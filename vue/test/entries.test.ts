// @vitest-environment happy-dom
import { describe, expect, it, vi } from "vitest";
import { defineComponent, reactive } from "vue";
import { createStore } from "vuex";
import { socketIo } from "../src/dialects/socket-io.js";
import { parseEntry } from "../src/entries/entry.js";
import { bindVuexEntries, useClientApi, useEntries, useServerApi } from "../src/entries/index.js";
import { connected } from "./support/clients.js";
import { inSetup, mount, settings } from "./support/mount.js";
import { nodeServer, type Ack } from "./support/node-server.js";

/** Node's Socket.IO server, which notes each event and acks it with `{got: argument}`. */
async function notingServer(replies: Record<string, unknown> = {}) {
  const [io, url] = await nodeServer();
  const received: unknown[][] = [];
  io.on("connection", (socket) => {
    socket.onAny((event: string, message: unknown, ack?: Ack) => {
      received.push([event, message]);
      ack?.(replies[event] ?? { got: message });
    });
  });
  const joined = () => expect.poll(() => io.sockets.sockets.size).toBe(1);
  return { io, url, received, joined, options: settings({ dialect: socketIo(), url }) };
}

describe("the entry language", () => {
  it.each([
    ["beep", { name: "beep" }],
    ["a-b-->c-d", { name: "a-b", target: "c-d" }],
    ["x:y + a.b [done", { name: "x:y", message: "a.b", post: "done" }],
    [" p] e + m --> t [q ", { pre: "p", name: "e", message: "m", target: "t", post: "q" }],
    ["p]e+m-->t[q", { pre: "p", name: "e", message: "m", target: "t", post: "q" }],
  ])("reads '%s'", (text, entry) => {
    expect(parseEntry(text, "-->")).toEqual(entry);
  });

  it.each(["", "a b", "a -->", "a <-- b", "pre]"])("refuses '%s'", (text) => {
    expect(() => parseEntry(text, "-->")).toThrow(`The entry '${text}' is not of the form`);
  });

  it("names a property or hook that is missing", () => {
    inSetup(() => {
      expect(() => useEntries({}, { listeners: ["a --> b.c"] })).toThrow("property 'b.c'");
      expect(() => useEntries({}, { emitters: ["check] a"] })).toThrow("hook 'check'");
    });
  });
});

describe("useEntries", () => {
  it("makes emitters that send the message, store the reply and run their hooks", async () => {
    const context = reactive({
      form: { text: "hi" },
      reply: null,
      check: (message: unknown) => Promise.resolve(message !== "bad"),
      done: vi.fn(),
    });
    const entries = { emitters: ["check] echo + form.text --> reply [done"] };
    const { emitters, socketStatus } = inSetup(() => useEntries(context, entries));
    expect(await emitters.echo?.()).toBe("hi");
    expect(await emitters.echo?.("given")).toBe("given");
    expect(await emitters.echo?.("bad")).toBeUndefined();

    expect(context.reply).toBe("given");
    expect(context.done.mock.calls).toEqual([["hi"], ["given"]]);
    expect(socketStatus.value.status).toBe("connected");
  });

  it("keeps the latest failures and time-outs in emitErrors", async () => {
    const { failing, impatient } = inSetup(() => ({
      failing: useEntries({}, { emitters: ["fail"] }),
      impatient: useEntries({}, { emitters: ["count"], emitTimeout: 1 }),
    }));
    void impatient.emitters.count?.({ to: 1, everyMs: 500 });
    for (let count = 0; count < 25; count++) {
      await expect(failing.emitters.fail?.()).rejects.toThrow("not today");
    }
    expect(failing.emitErrors.fail).toHaveLength(20);
    expect(failing.emitErrors.fail?.[0]).toMatchObject({ message: "not today" });
    await expect.poll(() => impatient.emitErrors.count?.[0]?.error.kind).toBe("timeout");
  });

  it("runs listeners and emitters on a component's `this`", async () => {
    const { io, options, joined } = await notingServer();
    const root = defineComponent({
      data: () => ({ beep: 0, last: 0, all: [] as number[], boop: null }),
      created() {
        const listeners = ["beep", "isEven] tick --> last [keep"];
        useEntries(this, { listeners, emitters: ["ask --> boop"] });
      },
      methods: {
        isEven: (value: number) => value % 2 === 0,
        keep(value: number) {
          this.all.push(value);
        },
      },
      render: () => null,
    });
    const { component } = mount(root, options);
    await joined();
    [2, 3].forEach((value) => io.emit("tick", value));
    io.emit("beep", 7);
    await (component as unknown as { ask(): Promise<unknown> }).ask();
    expect(component.$data).toEqual({ beep: 7, last: 2, all: [2], boop: { got: null } });
  });

  it("emits back the app's changes, unless vetoed, and never the server's", async () => {
    const { io, options, received, joined } = await notingServer();
    const context = reactive({
      sample: 0,
      user: { name: "a" },
      isRising: (value: number, previous: number) => value > previous,
      done: vi.fn(),
    });
    const emitBacks = ["isRising] sample [done", "rename <-- user"];
    inSetup(() => useEntries(context, { listeners: ["sample"], emitBacks }), options);
    await joined();
    context.sample = 1;
    context.sample = 2;
    await expect.poll(() => context.done.mock.calls).toEqual([[{ got: { data: 2 } }]]);
    io.emit("sample", 9);
    await expect.poll(() => context.sample).toBe(9);
    context.sample = 5;
    context.user.name = "b";

    await expect
      .poll(() => received)
      .toEqual([
        ["sample", { data: 2 }],
        ["rename", { data: { name: "b" } }],
      ]);
  });

  it("emits the bare value when asked", async () => {
    const { options, received } = await notingServer();
    const context = reactive({ chat: { title: "" } });
    inSetup(
      () => useEntries(context, { emitBacks: ["title <-- chat/title"], bare: true }),
      options,
    );
    context.chat.title = "News";
    await expect.poll(() => received).toEqual([["title", "News"]]);
  });
});

describe("bindVuexEntries", () => {
  it("commits, dispatches, and emits back only the app's changes", async () => {
    const { io, url, received } = await notingServer();
    const notify = vi.fn();
    const store = createStore({
      state: { job: { progress: 0 } },
      mutations: { SET: (state, value: number) => (state.job.progress = value) },
      actions: { notify },
    });
    bindVuexEntries(store, await connected(socketIo(), { url }), {
      mutations: ["progress --> SET"],
      actions: ["notify"],
      emitBacks: ["job/progress"],
    });
    io.emit("progress", 50);
    io.emit("notify", "half");
    await expect.poll(() => notify).toHaveBeenCalledWith(expect.anything(), "half");
    expect(store.state.job.progress).toBe(50);

    store.commit("SET", 60);
    await expect.poll(() => received).toEqual([["job/progress", { data: 60 }]]);
  });
});

describe("the dynamic API", () => {
  it("builds methods from Patchbay's description", async () => {
    const options = settings({ namespace: "/helpers" });
    const { ioApi, ioData, description } = inSetup(useServerApi, options);
    await expect.poll(() => description.value?.label).toBe("helpers");
    expect(await ioApi.echo?.({ n: 1 })).toEqual({ n: 1 });
    expect(ioData.echo).toMatchObject({ resp: { n: 1 } });
  });

  it("sends templates, files events under their method, and keeps its data over a reconnect", async () => {
    const getAPI = {
      version: 1.1,
      methods: { list: { msg: { q: "" }, resp: [] } },
      evts: { progress: { methods: ["list"], data: {} }, note: {} },
    };
    const { io, options, received } = await notingServer({ getAPI });
    const { ioApi, ioData, description } = inSetup(useServerApi, options);
    await expect.poll(() => description.value).toBeDefined();
    await ioApi.list?.();
    io.emit("note", { data: "hello" });
    const acks = io.timeout(10_000).emitWithAck("progress", { method: "list", data: { p: 1 } });
    expect(await acks).toEqual([{ ack: "ok" }]);

    io.sockets.sockets.forEach((socket) => {
      socket.conn.close();
    });
    await expect.poll(() => received).toHaveLength(3);
    await ioApi.list?.();
    expect(ioData).toEqual({
      list: { msg: { q: "" }, resp: { got: { q: "" } }, progress: { p: 1 } },
      note: "hello",
    });
  });

  it("describes the client to the server, answers its methods and sends its events", async () => {
    const { io, options, joined } = await notingServer();
    const api = { label: "page", methods: { greet: {}, absent: {} }, evts: { up: { data: {} } } };
    const context = { up: { k: 1 }, greet: ({ name }: { name: string }) => `Hello, ${name}` };
    const emitters = inSetup(() => useClientApi(context, api), options);
    await joined();
    const ask = (event: string) => io.timeout(10_000).emitWithAck(event, { name: "Ada" });

    expect(await ask("getAPI")).toEqual([api]);
    expect(await ask("greet")).toEqual(["Hello, Ada"]);
    expect(await ask("absent")).toMatchObject([{ emitErr: "notImplemented" }]);
    expect(await emitters.upEmit?.()).toEqual({ got: { k: 1, method: "upEmit" } });
  });
});
