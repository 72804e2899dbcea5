import { describe, expect, it, vi } from "vitest";
import type { Dialect } from "../src/core/index.js";
import { collector, dialects, open, publish, reaches, recorded } from "./support/clients.js";
import { RECOVERING_SERVER, relayTo, SERVER } from "./support/clients.js";

async function following(dialect: Dialect) {
  const relay = await relayTo(RECOVERING_SERVER);
  const connection = open(dialect, { url: relay.url });
  const heard: unknown[][] = [];
  const onGap = vi.fn();
  connection.onGap(onGap);
  const subscription = connection.subscribe("feed:a", (...args: unknown[]) => heard.push(args));
  await subscription.ready;

  async function whileAway(action: () => unknown) {
    relay.cut();
    await reaches(connection, "reconnecting");
    await action();
    relay.mend();
    await reaches(connection, "connected");
  }
  return { relay, connection, subscription, heard, onGap, whileAway };
}

const post = (data: unknown, topic = "feed:a") => publish(topic, data, RECOVERING_SERVER);

describe.each(dialects("jsonEvents"))("recovery over %s", (_, dialect) => {
  it("gets each missed event once, even before it has had any", async () => {
    const { connection, heard, onGap, whileAway } = await following(dialect());
    await whileAway(() => post("one").then(() => post("two")));
    await expect.poll(() => heard).toHaveLength(2);
    await whileAway(() => post("three"));
    await post("four");

    await expect.poll(() => heard).toEqual([["one"], ["two"], ["three"], ["four"]]);
    expect(connection.state.recovered).toBe(true);
    expect(onGap).not.toHaveBeenCalled();
  });

  it("joins and leaves what it asked to while it was away", async () => {
    const { connection, subscription, whileAway } = await following(dialect());
    const [heard, hear] = collector();
    connection.on("feed:a", hear);
    let joined = Promise.resolve();
    await whileAway(() => {
      subscription.close();
      joined = connection.subscribe("feed:b", hear).ready;
    });
    await joined;

    await post("left");
    await post("joined", "feed:b");
    await expect.poll(() => heard).toEqual(["joined"]);
  });

  it("tells of a gap when the server does not know its session", async () => {
    const { relay, connection, heard, onGap, whileAway } = await following(dialect());
    await whileAway(() => (relay.target = SERVER));
    await expect.poll(() => onGap).toHaveBeenCalledOnce();
    expect(connection.state.recovered).toBe(false);

    await publish("feed:a", "afresh");
    await expect.poll(() => heard).toEqual([["afresh"]]);
  });
});

describe.each(dialects())("a retry over %s", (_, makeDialect) => {
  it("sends a call again after its reply was lost, and the server runs it once", async () => {
    const { dialect, sent } = recorded(makeDialect());
    const { relay, connection, whileAway } = await following(dialect);
    const witness = await following(makeDialect());

    relay.mute();
    const reply = connection.callWith("publish", { retries: 1 }, { topic: "feed:a", data: "paid" });
    await expect.poll(() => witness.heard).toHaveLength(1);
    await whileAway(() => undefined);
    expect(await reply).toBe(true);

    await post("last");
    await expect.poll(() => witness.heard).toEqual([["paid"], ["last"]]);
    expect(sent.filter(({ name }) => name === "publish")).toHaveLength(2);
  });
});
