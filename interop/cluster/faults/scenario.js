import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { assertEventually } from "../../support/wait.js";
import { Cluster } from "../support/nodes.js";
import { Random } from "./random.js";
import { Traffic } from "./traffic.js";

const NO_FAULTS = { lost: 0, repeated: 0, reordered: 0, stray: 0, gaps: 0 };

/** How many messages are published into a black hole. */
const SWALLOWED = 40;

/** Swallows the links of these relays while messages flow, and sends their clients elsewhere. */
export async function blackHole(traffic, relays) {
  const timeOuts = relays.map((relay) => relay.blackHole());
  await traffic.flow(SWALLOWED);
  relays.forEach((relay) => traffic.moveOn(relay));
  timeOuts.forEach((timeOut) => timeOut());
}

/**
 * Puts one cluster through every fault, `rounds` times, with `messagesBetween` after each. The
 * counts run on from the first message to the last.
 */
export function describeFaults(size) {
  const { seed, nodes, clients, rounds, messagesBetween, minDeliveries, javaOptions } = size;

  describe(`${clients} clients on ${nodes} nodes, with seed ${seed}`, () => {
    const cluster = new Cluster(["--recovery", "120"], javaOptions);
    const random = new Random(seed, "faults");
    const cutting = new Random(seed, "cuts");
    let traffic;

    before(async () => {
      await cluster.start(nodes);
      traffic = new Traffic(cluster.nodes, seed);
      await traffic.start(clients, size.attendees);
    });
    after(async () => {
      await traffic?.stop();
      await cluster.stop();
    });

    /** `inflict` returns the relays whose clients it dropped. */
    function itLosesNothing(name, inflict) {
      it(`lose nothing when ${name}`, async (t) => {
        const earlier = new Map(traffic.clients.map((client) => [client, client.recoveries]));
        const dropped = await inflict();
        await traffic.flow(messagesBetween);
        const { faults, figures } = await traffic.audit();
        t.diagnostic(JSON.stringify({ ...faults, ...figures }));
        assert.deepEqual(faults, NO_FAULTS);
        await traffic.untilPresenceIsRight();

        // Not all, because a client that is between two polls has no link to lose.
        const exposed = traffic.clients.filter((client) => dropped.includes(client.relay));
        const hit = exposed.filter((client) => client.recoveries > earlier.get(client));
        assert.ok(hit.length > exposed.length / 2, `only ${hit.length} clients had to recover`);
      });
    }

    function itAnnouncesGap(name, inflict) {
      it(`are all told of a gap when ${name}, and go on`, async () => {
        const earlier = new Map(traffic.clients.map((client) => [client, client.gaps]));
        await inflict();
        await traffic.untilEveryClient("is told", (client) => client.gaps > earlier.get(client));
        const { faults } = await traffic.audit();
        assert.deepEqual([faults.repeated, faults.reordered, faults.stray], [0, 0, 0]);
        await traffic.untilPresenceIsRight();
      });
    }

    async function leave(index, end) {
      const relays = traffic.relaysTo(index);
      relays.forEach((relay) => traffic.moveOn(relay));
      await end(cluster.nodes[index]);
      await cluster.startNode(index);
      return relays;
    }

    function untilReadiness(status) {
      const statusOf = async (node) => (await fetch(`${node.url}/ready`)).status;
      return assertEventually(
        () => Promise.all(cluster.nodes.map(statusOf)),
        Array(nodes).fill(status),
      );
    }

    for (let round = 0; round < rounds; round++) {
      itLosesNothing("links are cut in the middle of a message", async () => {
        for (const relay of traffic.relays) {
          relay.cutMidMessage(cutting);
          traffic.moveOn(relay);
          await traffic.flow(SWALLOWED / 4);
        }
        // Again, now that the first clients are on their way back.
        traffic.relays.forEach((relay) => relay.cutMidMessage(cutting));
        return traffic.relays;
      });

      itLosesNothing("links go silent and the server does not notice", async () => {
        await blackHole(traffic, traffic.relays);
        return traffic.relays;
      });

      itLosesNothing("a node is killed", () => {
        const inUse = [...cluster.nodes.keys()].filter((index) => traffic.relaysTo(index).length);
        return leave(random.pick(inUse), (node) => node.kill());
      });

      itLosesNothing("the nodes restart one by one", async () => {
        for (const index of cluster.nodes.keys()) {
          await leave(index, (node) => node.stop());
        }
        return traffic.relays;
      });

      // A rolling restart leaves the last node with no clients.
      itLosesNothing("the load is spread again", () => {
        traffic.spread();
        traffic.relays.forEach((relay) => relay.cutMidMessage(cutting));
        return traffic.relays;
      });

      itLosesNothing("Redis is killed and restarts from its disk", async () => {
        // Some clients stay connected through it. Others miss messages and return while it is away.
        const relay = random.pick(traffic.relays);
        const timeOut = relay.blackHole();
        await traffic.flow(SWALLOWED);
        await cluster.redis.kill();
        timeOut();
        await untilReadiness(503);
        await sleep(size.redisOutageMs);
        await cluster.redis.start();
        await untilReadiness(200);
        return [relay];
      });
    }

    it(`have got ${minDeliveries} messages or more by then`, async (t) => {
      const { faults, figures } = await traffic.audit();
      t.diagnostic(JSON.stringify({ ...faults, ...figures }));
      assert.deepEqual(faults, NO_FAULTS);
      assert.ok(figures.deliveries >= minDeliveries, `only ${figures.deliveries} arrived`);
    });

    itAnnouncesGap("Redis restarts empty", async () => {
      await cluster.redis.wipe();
      await cluster.redis.start();
    });

    itAnnouncesGap("Redis is flushed", async () => {
      await traffic.untilEveryClient("subscribes", (client) => client.subscribed);
      await cluster.redis.call("FLUSHALL");
    });
  });
}
