import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { BYSTANDER, connect } from "../socketio/support/client.js";
import { range } from "../socketio/support/samples.js";
import { useCluster } from "./support/nodes.js";

const TOPIC = "feed:order";
const ROUNDS = range(1, 100);

const cluster = useCluster("--recovery", "60");

describe("two nodes with recovery that publish at the same time", () => {
  it("give all clients the same order, in which a confirmed publish precedes later ones", async (t) => {
    const homes = [...cluster.nodes, ...cluster.nodes];
    const clients = await Promise.all(homes.map((node) => connect(t, node, BYSTANDER)));
    const inboxes = clients.map((client) => client.listen(TOPIC));
    await Promise.all(clients.map((client) => client.call("wsem:register", TOPIC)));

    for (const round of ROUNDS) {
      const publishes = clients.map((client, sender) =>
        client.call("publish", { topic: TOPIC, data: { round, sender } }),
      );
      assert.deepEqual(await Promise.all(publishes), Array(clients.length).fill(true));
    }

    const count = ROUNDS.length * clients.length;
    const [first, ...others] = await Promise.all(inboxes.map((inbox) => inbox.take(count)));
    for (const other of others) {
      assert.deepEqual(other, first);
    }
    // The publishes of one round overlap, so they may take any order among themselves.
    for (const round of ROUNDS) {
      assert.deepEqual(
        first.splice(0, clients.length).sort((x, y) => x.sender - y.sender),
        clients.map((_, sender) => ({ round, sender })),
      );
    }
  });
});
