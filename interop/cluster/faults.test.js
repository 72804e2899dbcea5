import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { Ledger } from "./faults/ledger.js";
import { blackHole, describeFaults } from "./faults/scenario.js";
import { Traffic } from "./faults/traffic.js";
import { QUICK_START, startNode } from "./support/nodes.js";

const SEED = 1;

describeFaults({
  seed: SEED,
  nodes: 2,
  clients: 33,
  attendees: 6,
  rounds: 1,
  messagesBetween: 30,
  minDeliveries: 3_000,
  redisOutageMs: 500,
  javaOptions: QUICK_START,
});

describe("the count", () => {
  const NONE = { lost: 0, repeated: 0, reordered: 0, stray: 0 };

  /** 0 and 1 overlap, 2 is in doubt, 3 follows them all, and 4 is for another topic. */
  function faultsIn(...receipts) {
    const ledger = new Ledger();
    [ledger.begin("a"), ledger.begin("a")].forEach((number) => ledger.confirm(number));
    ledger.doubt(ledger.begin("a"));
    ledger.confirm(ledger.begin("a"));
    ledger.confirm(ledger.begin("b"));
    const clients = receipts.map((digits) => ({
      topics: ["a"],
      received: [...digits].map(Number),
    }));
    return ledger.audit(clients, ledger.firstOpen).faults;
  }

  it("lets a publish in doubt reach all clients or none, but not some", () => {
    assert.deepEqual(faultsIn("0123", "0123"), NONE);
    assert.deepEqual(faultsIn("013", "013"), NONE);
    assert.deepEqual(faultsIn("0123", "013"), { ...NONE, lost: 1 });
  });

  it("lets overlapping publishes take either order, but only one", () => {
    assert.deepEqual(faultsIn("103", "103"), NONE);
    assert.deepEqual(faultsIn("103", "013"), { ...NONE, reordered: 1 });
  });

  it("finds a lost, a repeated, a late and a stray message", () => {
    assert.deepEqual(faultsIn("01"), { ...NONE, lost: 1 });
    assert.deepEqual(faultsIn("0113"), { ...NONE, repeated: 1 });
    assert.deepEqual(faultsIn("031"), { ...NONE, reordered: 1 });
    assert.deepEqual(faultsIn("0134"), { ...NONE, stray: 1 });
  });

  it("excuses a loss only by a gap at its place", () => {
    const ledger = new Ledger();
    Array.from({ length: 5 }, () => ledger.confirm(ledger.begin("a")));
    const unannounced = (...gapsAt) =>
      ledger.audit([{ topics: ["a"], received: [0, 1, 3, 4], gapsAt }], 5).unannounced;

    assert.deepEqual(
      [unannounced(), unannounced(1), unannounced(2), unannounced(3), unannounced(0, 2)],
      [1, 1, 0, 1, 0],
    );
  });

  it("finds losses and gaps on a real server without recovery", async (t) => {
    const node = await startNode([], QUICK_START);
    const traffic = new Traffic([node], SEED);
    t.after(async () => {
      await traffic.stop();
      await node.kill();
    });
    await traffic.start(11);
    await blackHole(traffic, traffic.relays);

    const { faults } = await traffic.audit();
    t.diagnostic(JSON.stringify(faults));
    assert.notEqual(faults.lost, 0);
    assert.notEqual(faults.gaps, 0);
  });
});
