// What `./run chaos` runs: the fault test and the transfers, at full size.
import { randomInt } from "node:crypto";
import { parseArgs } from "node:util";
import { describeFaults } from "./faults/scenario.js";
import { describeTransfers } from "./support/transfers.js";

const { seed } = parseArgs({
  options: { seed: { type: "string", default: String(randomInt(1_000_000)) } },
}).values;

describeFaults({
  seed,
  nodes: 3,
  clients: 1_000,
  rounds: 2,
  messagesBetween: 150,
  minDeliveries: 1_000_000,
  // Longer than a publish waits, and than a node may be silent.
  redisOutageMs: 12_000,
  javaOptions: "-Xmx256m",
});

describeTransfers(1024);
