// @vitest-environment happy-dom
import { createPinia, defineStore } from "pinia";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { createSSRApp, defineComponent, h, ref } from "vue";
import { renderToString } from "vue/server-renderer";
import { socketIo } from "../src/dialects/socket-io.js";
import { createPatchbay, useCall, useConnection, usePresence, useTopic } from "../src/index.js";
import { optionsApi } from "../src/options-api.js";
import { piniaBridge } from "../src/stores/pinia.js";
import { publish, relayTo, SERVER } from "./support/clients.js";

const useTodos = defineStore("todos", () => ({ latest: useTopic("todo").data }), { patchbay: {} });

describe("server rendering", () => {
  it("opens no socket and shares nothing, and hydration opens one (F31)", async () => {
    const relay = await relayTo(SERVER);
    const [dialect, token, onSync] = [socketIo(), vi.fn(), vi.fn()];
    const Page = defineComponent({
      props: { user: { type: String, required: true } },
      sockets: { todo: vi.fn() },
      setup(props) {
        const { connection, status } = useConnection({ persist: props.user });
        const todos = useTodos();
        usePresence("feed:online");
        useTopic("todo", undefined, { onSync });
        void connection.connect();
        return () => h("p", `${props.user}, ${status.value}, ${String(todos.latest)}`);
      },
    });
    const createPage = (user: string) =>
      createSSRApp(Page, { user })
        .use(createPatchbay({ dialect, url: relay.url, token }))
        .use(optionsApi)
        .use(createPinia().use(piniaBridge));

    const element = document.createElement("div");
    vi.stubGlobal("window", undefined);
    const users = Array.from({ length: 200 }, (_, index) => (index % 2 ? "Ann" : "Bob"));
    const pages = await Promise.all(users.map((user) => renderToString(createPage(user))));
    vi.unstubAllGlobals();
    expect(pages).toEqual(users.map((user) => `<p>${user}, idle, undefined</p>`));
    expect(token).not.toHaveBeenCalled();

    const warnings = vi.spyOn(console, "warn");
    const app = createPage("Ann");
    element.innerHTML = pages[1] ?? "";
    app.mount(element);
    onTestFinished(() => {
      app.unmount();
    });
    await expect.poll(() => onSync).toHaveBeenCalledOnce();
    await publish("todo", "milk");
    await expect.poll(() => element.textContent).toBe("Ann, connected, milk");
    expect(relay.accepted).toBe(1);
    expect(warnings).not.toHaveBeenCalled();
  });

  it("fails a call at once, and keeps nothing in a plugin that requests share", async () => {
    vi.stubGlobal("window", undefined);
    const patchbay = createPatchbay({ dialect: socketIo(), url: SERVER });
    const Page = defineComponent({
      async setup() {
        const outcome = ref("");
        const { execute } = useCall("echo");
        await execute(1).catch((error: unknown) => (outcome.value = (error as Error).message));
        return () => outcome.value;
      },
    });
    const page = await renderToString(createSSRApp(Page).use(patchbay));
    expect(page).toBe("There is no connection in server rendering.");

    const [first, second] = [
      patchbay.acquire({ persist: "a" }),
      patchbay.acquire({ persist: "a" }),
    ];
    const listener = vi.fn();
    first.connection.onError(listener);
    const heard = new Promise((resolve) => second.connection.onError(resolve));
    second.connection.emit("echo", 1);
    await heard;
    expect(listener).not.toHaveBeenCalled();
  });
});
