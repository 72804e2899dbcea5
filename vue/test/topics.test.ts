import { describe, expect, it, vi } from "vitest";
import type { PatchbayError, PresentClient } from "../src/core/index.js";
import { Presence } from "../src/core/presence.js";
import { jsonRpc } from "../src/dialects/json-rpc.js";
import { collector, connected, dialects, failureOf, open } from "./support/clients.js";
import { publish, recorded, RECOVERING_SERVER, SERVER } from "./support/clients.js";

describe.each(dialects())("topics over %s", (_, makeDialect) => {
  it.each([
    ["without", SERVER],
    ["with", RECOVERING_SERVER],
  ])("stays in a topic until its last subscription closes, %s recovery", async (_, url) => {
    const { dialect, sent } = recorded(makeDialect());
    const connection = await connected(dialect, { url });
    const [heard, hear] = collector();
    connection.on("feed:a", hear);
    const [first, second] = [connection.subscribe("feed:a"), connection.subscribe("feed:a")];
    await Promise.all([first.ready, second.ready]);

    first.close();
    first.close();
    await publish("feed:a", { n: 1 }, url);
    await expect.poll(() => heard).toEqual([{ n: 1 }]);

    second.close();
    await connection.subscribe("feed:b", hear).ready;
    await publish("feed:a", "too late", url);
    await publish("feed:b", "last", url);
    await expect.poll(() => heard).toEqual([{ n: 1 }, "last"]);
    expect(sent.filter(({ type }) => type === "unsubscribe")).toHaveLength(1);
  });

  it("fails a refused topic, and keeps the others", async () => {
    const connection = open(makeDialect());
    const [heard, hear] = collector();
    const [errors, onError] = collector<PatchbayError>();
    const refused = connection.subscribe("secrets", hear, { onError });
    const allowed = connection.subscribe("todo", hear);

    expect(await failureOf(refused.ready)).toMatchObject({ kind: "refused", code: 403 });
    await allowed.ready;
    await publish("todo", "milk");
    await expect.poll(() => heard).toEqual(["milk"]);
    expect(errors).toHaveLength(1);
  });

  it("follows who is present, also for a watcher that comes after the list", async () => {
    const watcher = open(makeDialect());
    let present: PresentClient[] = [];
    await watcher.subscribe("feed:online").ready;
    const guest = await connected(jsonRpc());
    await guest.subscribe("feed:online").ready;

    watcher.onPresence("feed:online", (clients) => (present = clients));
    await expect.poll(() => present).toEqual([expect.anything(), { id: guest.state.id, user: "" }]);
    guest.disconnect();
    await expect.poll(() => present).toHaveLength(1);
    watcher.disconnect();
    expect(present).toEqual([]);
  });
});

describe("presence", () => {
  it("applies the changes that overtook the list on top of it", () => {
    const [ann, bob, cy] = ["ann", "bob", "cy"].map((user) => ({ id: `${user}-1`, user }));
    const presence = new Presence();
    presence.take("presence:join", { room: "r", client: cy });
    presence.take("presence:leave", { room: "r", client: bob });
    presence.take("presence:list", { room: "r", clients: [ann, bob] });
    expect(presence.clients("r")).toEqual([ann, cy]);
  });
});

describe("listeners", () => {
  async function subscribed() {
    const connection = open(jsonRpc());
    await connection.subscribe("todo").ready;
    // An event reaches its sender before the reply to a later call does.
    const deliver = async (data: unknown) => {
      await connection.call("shout", "todo", data);
      await connection.call("echo", 0);
    };
    return { connection, deliver };
  }

  it("has on, once and off", async () => {
    const { connection, deliver } = await subscribed();
    const [always, once, removed, never] = [vi.fn(), vi.fn(), vi.fn(), vi.fn()];
    connection.on("news", always);
    connection.once("news", once);
    connection.on("news", removed);
    connection.once("news", never);
    connection.off("news", never);
    await deliver(1);
    connection.off("news", removed);
    await deliver(2);
    connection.off("news");
    await deliver(3);

    expect(always.mock.calls).toEqual([[1], [2]]);
    expect(once.mock.calls).toEqual([[1]]);
    expect(removed.mock.calls).toEqual([[1]]);
    expect(never).not.toHaveBeenCalled();
  });

  it("ends a scope's listeners, its scopes' and its late ones, and nobody else's", async () => {
    const { connection, deliver } = await subscribed();
    const listener = vi.fn();
    const scope = connection.scope();
    connection.on("news", listener);
    scope.on("news", listener);
    scope.scope().on("news", listener);
    await deliver(1);
    scope.dispose();
    scope.on("news", listener);
    scope.off("news");
    await deliver(2);
    expect(listener.mock.calls).toEqual([[1], [1], [1], [2]]);
  });

  it("logs a listener's fault, and still calls the next", async () => {
    const { connection, deliver } = await subscribed();
    const log = vi.spyOn(console, "error").mockReturnValue();
    const [fault, next] = [new Error("oops"), vi.fn()];
    connection.on("news", () => {
      throw fault;
    });
    connection.on("news", next);
    await deliver(1);
    expect(next).toHaveBeenCalledOnce();
    expect(log).toHaveBeenCalledWith(fault);
  });
});
