// A rolling upgrade from the first release, against its real build.
import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { callHandler, publish } from "../clients/support/backend.js";
import { BYSTANDER, connect, open } from "../socketio/support/client.js";
import { assertEventually } from "../support/wait.js";
import { Random } from "./faults/random.js";
import { Traffic } from "./faults/traffic.js";
import { Cluster, QUICK_START, startNode } from "./support/nodes.js";
import { ReleasedNode } from "./support/release.js";

const RELEASE = "59a75cb";
const NODE_TIMEOUT_MS = 10_000;
const FLAGS = ["--recovery", "120"];
const NO_FAULTS = { lost: 0, repeated: 0, reordered: 0, stray: 0, gaps: 0 };

function startReleased(cluster) {
  return new ReleasedNode().start(RELEASE, ["--redis", cluster.redis.url, ...FLAGS]);
}

describe("what the release has stored", () => {
  it("opens whole: a session with its rooms, a history and an outcome", async (t) => {
    const cluster = new Cluster(FLAGS);
    await cluster.start(0);
    t.after(() => cluster.stop());
    const old = (cluster.nodes[0] = await startReleased(cluster));
    const first = await connect(t, old, BYSTANDER);
    await first.call("join", "feed:kept");
    const before = first.listen("feed:kept");
    await publish(old, "feed:kept", 0);
    await before.next();
    const once = { event: "stats", key: "only-once" };
    const outcome = await first.call("patchbay:call", once);
    const { id, _pid: pid, _lastOffset: offset } = first.socket;
    first.socket.io.engine.close();
    for (const number of [1, 2, 3]) {
      await publish(old, "feed:kept", number);
    }
    await old.stop();

    await cluster.startNode(0);
    const [node] = cluster.nodes;
    const second = open(t, node, BYSTANDER, { auth: { pid, offset } });
    const missed = second.listen("feed:kept");
    await second.admitted();
    await publish(node, "feed:kept", 4);

    assert.equal(second.socket.id, id);
    assert.deepEqual(await missed.take(4), [1, 2, 3, 4]);
    // If it ran again, it would count this client too.
    await connect(t, node, BYSTANDER);
    assert.deepEqual(await second.call("patchbay:call", once), outcome);
  });
});

describe("a cluster of a released node and a present one", () => {
  const cluster = new Cluster(FLAGS);
  const cutting = new Random(1, "cuts");
  let traffic;
  let present;
  let old;

  before(async () => {
    await cluster.redis.start();
    old = cluster.nodes[0] = await startReleased(cluster);
    await cluster.startNode(1);
    present = cluster.nodes[1];
    traffic = new Traffic(cluster.nodes, 1);
    await traffic.start(17, 6);
  });
  after(async () => {
    await traffic?.stop();
    await cluster.stop();
  });

  async function assertNothingIsLost() {
    await traffic.flow(20);
    assert.deepEqual((await traffic.audit()).faults, NO_FAULTS);
    await traffic.untilPresenceIsRight();
  }

  it("moves sessions from each to the other and back, with their presence", async () => {
    for (let move = 0; move < 2; move++) {
      const earlier = traffic.clients.map((client) => client.recoveries);
      for (const relay of traffic.relays) {
        traffic.moveOn(relay);
        relay.cutMidMessage(cutting);
      }
      await assertNothingIsLost();
      const moved = traffic.clients.filter((client, index) => client.recoveries > earlier[index]);
      assert.ok(moved.length > traffic.clients.length / 2, `only ${moved.length} clients moved`);
    }
  });

  it("routes a room that either has put the other's client in", async (t) => {
    for (const [home, other] of [cluster.nodes, cluster.nodes.toReversed()]) {
      const client = await connect(t, home, BYSTANDER, { namespace: "/helpers" });
      const actor = await connect(t, other, BYSTANDER, { namespace: "/helpers" });
      const news = client.listen("news");
      const room = `for ${client.socket.id}`;

      await actor.call("audience:join", { to: [client.socket.id] }, room);
      await actor.call("audience:emit", { to: [room] }, "hello");

      assert.equal(await news.next(), "hello");
      assert.deepEqual(await callHandler(other, "/helpers", "audience:list", { to: [room] }), {
        clients: [{ id: client.socket.id, rooms: [room] }],
        partial: false,
      });
    }
  });

  it("finds a route that the released node has added, from a third node", async (t) => {
    const third = await startNode(["--redis", cluster.redis.url, ...FLAGS], QUICK_START);
    t.after(() => third.stop());
    const [client, joiner, sender] = await Promise.all(
      [present, old, third].map((node) => connect(t, node, BYSTANDER, { namespace: "/helpers" })),
    );
    const news = client.listen("news");

    await joiner.call("audience:join", { to: [client.socket.id] }, "added");
    await sender.call("audience:emit", { to: ["added"] }, "hello");

    assert.equal(await news.next(), "hello");
  });

  it("takes back a present node that the released one has evicted", async () => {
    const nodeCount = () => cluster.redis.call("HLEN", "{patchbay:0}:nodes");
    process.kill(present.pid, "SIGSTOP");
    try {
      // Or the wait below would use up most of its patience.
      await sleep(NODE_TIMEOUT_MS);
      await assertEventually(nodeCount, 1);
    } finally {
      process.kill(present.pid, "SIGCONT");
    }
    await assertNothingIsLost();
  });

  it("loses nothing when the released node leaves", async () => {
    traffic.relaysTo(0).forEach((relay) => traffic.moveOn(relay));
    await old.stop();
    cluster.nodes[0] = present;
    await assertNothingIsLost();
    assert.doesNotMatch(old.log + present.log, /ERROR/);
  });
});
