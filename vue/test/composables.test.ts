// @vitest-environment happy-dom
import { describe, expect, it, vi } from "vitest";
import { defineComponent, h, nextTick, reactive, ref, type Component } from "vue";
import { jsonRpc } from "../src/dialects/json-rpc.js";
import { useCall, useConnection, useEvent, usePresence, useTopic } from "../src/index.js";
import type { Connection } from "../src/index.js";
import { cancelledTasks, collector, connected, publish, reaches } from "./support/clients.js";
import { recorded, relayTo, SERVER } from "./support/clients.js";
import { inSetup, mount, settings } from "./support/mount.js";

function withSetup(setup: () => unknown): Component {
  return defineComponent(() => {
    setup();
    return () => null;
  });
}

describe("useTopic and useEvent", () => {
  it("calls the survivor once and the removed component never (F28)", async () => {
    const { dialect, sent } = recorded(jsonRpc());
    const [survivor, removed, onSync] = [vi.fn(), vi.fn(), vi.fn()];
    const Survivor = withSetup(() => useTopic("todo", survivor, { onSync }));
    const Remounted = withSetup(() => [useTopic("todo", removed), useEvent("todo", removed)]);
    const key = ref(0);
    const render = () => [h(Survivor), key.value < 51 && h(Remounted, { key: key.value })];
    const { patchbay } = mount({ render }, settings({ dialect }));
    await expect.poll(() => onSync).toHaveBeenCalled();
    while (key.value < 51) {
      key.value += 1;
      await nextTick();
    }

    await publish("todo", "milk");
    await expect.poll(() => survivor).toHaveBeenCalled();
    await patchbay.acquire().connection.call("echo", 0);
    expect(survivor.mock.calls).toEqual([["milk"]]);
    expect(removed).not.toHaveBeenCalled();
    expect(sent.map(({ type }) => type)).toEqual(["subscribe", "call"]);
  });

  it("follows a name that changes, and shows a refusal", async () => {
    const topic = ref<string | null>("feed:a");
    const onSync = vi.fn();
    const [heard, hear] = collector();
    const { feed, latest } = inSetup(() => ({
      feed: useTopic(topic, hear, { onSync }),
      latest: useEvent(topic).data,
    }));
    await expect.poll(() => onSync).toHaveBeenCalledTimes(1);
    await publish("feed:a", 1);
    await expect.poll((): unknown[] => [feed.data.value, latest.value]).toEqual([1, 1]);

    topic.value = "feed:b";
    await expect.poll(() => onSync).toHaveBeenCalledTimes(2);
    expect(feed.data.value).toBeUndefined();
    await publish("feed:a", 2);
    await publish("feed:b", 3);
    await expect.poll(() => heard).toEqual([1, 3]);

    topic.value = "secrets";
    await expect.poll(() => feed.error.value?.code).toBe(403);
  });
});

describe("useCall", () => {
  it("shows pending, progress, data and error", async () => {
    const { execute, pending, progress, data, error } = inSetup(() => useCall("count"));
    const reply = execute({ to: 3 });
    expect(pending.value).toBe(true);
    expect(await reply).toBe("done");
    expect([pending.value, progress.value, data.value]).toEqual([false, 3, "done"]);

    void execute("words");
    await expect.poll(() => error.value?.code).toBe(400);
    expect([pending.value, progress.value]).toEqual([false, undefined]);
  });

  it("cancels on the server, and can be used again", async () => {
    const before = await cancelledTasks();
    const { execute, cancel, progress, error } = inSetup(() => useCall("count"));
    void execute({ to: 1_000_000, everyMs: 5 });
    await expect.poll(() => progress.value).toBeGreaterThan(0);

    cancel();
    await expect.poll(() => error.value?.kind).toBe("cancelled");
    await expect.poll(cancelledTasks).toBe(before + 1);
    expect(await execute({ to: 1 })).toBe("done");
  });

  it("shows the latest call, whichever ends last", async () => {
    const { execute, cancel, error, data } = inSetup(() => useCall("count"));
    const older = execute({ to: 1_000_000, everyMs: 5 });
    await execute({ to: 1 });
    cancel();
    await expect(older).rejects.toMatchObject({ kind: "cancelled" });
    expect([data.value, error.value]).toEqual(["done", undefined]);
  });
});

describe("usePresence", () => {
  it.each(["feed:online", "feed:batched"])("shows what a member of %s has set", async (room) => {
    const { clients, count } = inSetup(() => usePresence(room));
    await expect.poll(() => count.value).toBe(1);
    const guest = await connected(jsonRpc());
    await guest.subscribe(room).ready;
    await expect.poll(() => count.value).toBe(2);
    await guest.call("show", { status: "away" });
    await expect
      .poll(() => clients.value[1])
      .toEqual({ id: guest.state.id, user: "", value: { status: "away" } });
    guest.disconnect();
    await expect.poll(() => count.value).toBe(1);
  });

  it("has only the count of a room that is counted", async () => {
    const { clients, count } = inSetup(() => usePresence("feed:counted"));
    const guest = await connected(jsonRpc());
    guest.subscribe("feed:counted");
    await expect.poll(() => count.value).toBe(2);
    expect(clients.value).toEqual([]);
  });
  it("lists the clients of a topic as they come and go", async () => {
    const { clients } = inSetup(() => usePresence("feed:online"));
    await expect.poll(() => clients.value).toHaveLength(1);
    const guest = await connected(jsonRpc());
    guest.subscribe("feed:online");
    await expect.poll(() => clients.value[1]?.id).toBe(guest.state.id);
    guest.disconnect();
    await expect.poll(() => clients.value).toHaveLength(1);
  });
});

describe("useConnection", () => {
  it("shows the status, and survives being put in reactive state", async () => {
    const relay = await relayTo(SERVER);
    const { connection, status, error } = inSetup(useConnection, settings({ url: relay.url }));
    expect(status.value).toBe("connecting");
    expect(await reactive({ connection }).connection.call("echo", 1)).toBe(1);
    expect(status.value).toBe("connected");
    relay.cut();
    await expect
      .poll(() => [status.value, error.value?.kind])
      .toEqual(["reconnecting", "disconnected"]);
  });

  it("keeps named connections apart", async () => {
    const connections = {
      public: settings(),
      private: settings({ namespace: "/private", autoConnect: false }),
    };
    const [open, guarded] = inSetup(
      () => [useConnection(), useConnection({ name: "private" })] as const,
      { connections },
    );
    await reaches(open.connection, "connected");
    expect(guarded.status.value).toBe("idle");
    await guarded.connection.connect({ token: "secret" });
    expect(guarded.connection.state.id).not.toBe(open.connection.state.id);
  });

  it("closes a namespace with its last user, unless it persists", async () => {
    const used: Connection[] = [];
    const User = withSetup(() => used.push(useConnection({ namespace: "/helpers" }).connection));
    const Keeper = withSetup(() =>
      used.push(useConnection({ namespace: "/lobby", persist: "lobby" }).connection),
    );
    const shown = ref(3);
    const render = () => [h(User), h(User), h(Keeper)].slice(0, shown.value);
    const { patchbay } = mount({ render }, settings());
    const [first, second, kept] = used as [Connection, Connection, Connection];
    await Promise.all(used.map((connection) => connection.connect()));
    expect(first.state.id).toBe(second.state.id);

    shown.value = 1;
    await nextTick();
    expect(first.state.status).toBe("connected");
    shown.value = 0;
    await nextTick();
    expect([first.state.status, kept.state.status]).toEqual(["disconnected", "connected"]);
    expect(patchbay.acquire({ persist: "lobby" }).connection.state.id).toBe(kept.state.id);

    patchbay.close();
    expect(kept.state.status).toBe("disconnected");
  });

  it("names the mistake when the plugin or the connection is missing", () => {
    expect(() => useConnection()).toThrow("app.use(createPatchbay(…))");
    const { patchbay } = mount({ render: () => null }, settings({ autoConnect: false }));
    expect(() => patchbay.acquire({ name: "x" })).toThrow("is named 'x'. There are: default.");
  });
});
