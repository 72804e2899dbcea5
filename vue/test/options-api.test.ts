// @vitest-environment happy-dom
import { describe, expect, it } from "vitest";
import { defineComponent, h, nextTick, ref } from "vue";
import { optionsApi } from "../src/options-api.js";
import { publish, reaches, relayTo, SERVER } from "./support/clients.js";
import { mount, settings } from "./support/mount.js";

describe("the Options API", () => {
  it.each([
    [true, ["milk"]],
    [false, []],
  ])("with camelCase %s, gives `sockets` handlers their component", async (camelCase, items) => {
    const root = defineComponent({
      mixins: [
        {
          sockets: {
            todo(this: { done: boolean }) {
              this.done = true;
            },
          },
        },
      ],
      data: () => ({ items: [] as string[], done: false }),
      sockets: {
        "feed:shoppingList"(this: { items: string[] }, item: string) {
          this.items.push(item);
        },
      },
      render: () => null,
    });
    const { component } = mount(root, settings(), (app) => app.use(optionsApi, { camelCase }));
    component.$socket.subscribe("feed:shopping-list");
    await component.$socket.subscribe("todo").ready;
    await publish("feed:shopping-list", "milk");
    await publish("todo", null);
    await expect.poll(() => component.$data).toEqual({ items, done: true });
  });

  it("tells of the lifecycle, and ends all of a component's listeners with it", async () => {
    const relay = await relayTo(SERVER);
    const told: string[] = [];
    const Child = defineComponent({
      sockets: {
        onopen: () => told.push("open"),
        onclose: () => told.push("close"),
        onerror: () => told.includes("error") || told.push("error"),
        ongap: () => told.push("gap"),
        onmessage: (event: string) => told.push(event),
      },
      created() {
        this.$socket.on("todo", () => told.push("own listener"));
      },
      render: () => null,
    });
    const isShown = ref(true);
    const root = { render: () => isShown.value && h(Child) };
    const { component } = mount(root, settings({ url: relay.url }), (app) => app.use(optionsApi));
    const socket = component.$socket;
    await socket.subscribe("todo").ready;
    relay.cut();
    await reaches(socket, "reconnecting");
    relay.mend();
    await expect.poll(() => told).toContain("gap");
    await publish("todo", 1);
    await expect.poll(() => told).toContain("own listener");

    isShown.value = false;
    await nextTick();
    const heard = new Promise((resolve) => socket.once("todo", resolve));
    await publish("todo", 2);
    await heard;
    expect(told).toEqual(["open", "error", "close", "open", "gap", "todo", "own listener"]);
  });

  it("reaches another namespace through $connection", async () => {
    const { component } = mount({ render: () => null }, settings(), (app) => app.use(optionsApi));
    const helpers = component.$connection({ namespace: "/helpers" });
    expect(await helpers.call("getAPI", {})).toMatchObject({ label: "helpers" });
  });
});
