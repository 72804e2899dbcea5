import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { publish } from "../../clients/support/backend.js";
import { assertEventually } from "../../support/wait.js";
import { Cluster } from "../support/nodes.js";
import { RedisShards } from "../support/redis-shards.js";
import { Random } from "./random.js";
import { HARMFUL, HARMLESS } from "./redis-faults.js";
import { Traffic } from "./traffic.js";

/** Puts one cluster through every fault of Redis, in an order and with details that the seed decides. */
export function describeRedisFaults(size) {
  const { seed, nodes, clients, attendees, messagesBetween, javaOptions } = size;

  describe(`${clients} clients on ${nodes} nodes and a Redis Cluster, with seed ${seed}`, () => {
    const redis = new RedisShards();
    const cluster = new Cluster(["--recovery", "120"], javaOptions, redis);
    const random = new Random(seed, "redis");
    let traffic;

    before(async () => {
      await cluster.start(nodes);
      traffic = new Traffic(cluster.nodes, seed);
      await traffic.start(clients, attendees);
    });
    after(async () => {
      await traffic?.stop();
      await cluster.stop();
    });

    async function settle() {
      await traffic.flow(messagesBetween);
      await traffic.untilEveryClient("subscribes", (client) => client.subscribed);
      await traffic.untilPresenceIsRight();
      return traffic.audit();
    }

    for (const [name, inflict] of random.shuffle(Object.entries({ ...HARMLESS, ...HARMFUL }))) {
      it(`lose nothing ${name in HARMLESS ? "at all" : "in silence"} when ${name}`, async (t) => {
        const earlier = (await traffic.audit()).faults;
        // Some clients stay connected through it. Others miss messages, and return afterwards.
        const away = random.pick(traffic.relays);
        const comeBack = name in HARMLESS ? () => {} : away.keepAway();
        await inflict({ redis, nodes: cluster.nodes, traffic, random }).finally(comeBack);

        const { faults, figures } = await settle();
        t.diagnostic(JSON.stringify({ ...faults, ...figures }));
        assert.deepEqual(
          [figures.unannounced, faults.repeated, faults.reordered, faults.stray],
          [0, 0, 0, 0],
        );
        if (name in HARMLESS) {
          assert.deepEqual(faults, earlier);
        }
      });
    }
  });
}

/** Waits for as long as a history with the shortest window is really kept: 76 seconds. */
export function describeFullRedis() {
  describe("a Redis that its history has filled", () => {
    const cluster = new Cluster(["--recovery", "1"]);
    before(() => cluster.start(1));
    after(() => cluster.stop());

    it("takes publishes again once that history is old", async () => {
      const tryToPublish = (data) =>
        publish(cluster.nodes[0], "feed:full", data).then(
          () => true,
          () => false,
        );
      for (let count = 0; count < 100; count++) {
        assert.ok(await tryToPublish("x".repeat(100_000)));
      }
      await cluster.redis.call("CONFIG", "SET", "maxmemory", "8mb");
      assert.equal(await tryToPublish("refused"), false);

      await sleep(76_000);

      await assertEventually(() => tryToPublish("taken"), true);
    });
  });
}
