// What `./run chaos` runs: the fault tests and the transfers, at full size. `--only` chooses one part.
import { randomInt } from "node:crypto";
import { parseArgs } from "node:util";
import { describeFullRedis, describeRedisFaults } from "./faults/redis-scenario.js";
import { describeFaults } from "./faults/scenario.js";
import { describeTransfers } from "./support/transfers.js";

const { seed, only } = parseArgs({
  options: {
    seed: { type: "string", default: String(randomInt(1_000_000)) },
    only: { type: "string" },
  },
}).values;

const SIZE = {
  seed,
  nodes: 3,
  clients: 1_000,
  attendees: 30,
  messagesBetween: 150,
  javaOptions: "-Xmx256m",
};

const PARTS = {
  // The outage is longer than a publish waits, and than a node may be silent.
  links: () =>
    describeFaults({ ...SIZE, rounds: 2, minDeliveries: 1_000_000, redisOutageMs: 12_000 }),
  redis: () => describeRedisFaults({ ...SIZE, clients: 200 }),
  full: describeFullRedis,
  transfers: () => describeTransfers(1024),
};

if (only !== undefined && !Object.hasOwn(PARTS, only)) {
  console.error(`--only takes one of: ${Object.keys(PARTS).join(", ")}`);
  process.exit(1);
}
(only ? [PARTS[only]] : Object.values(PARTS)).forEach((describePart) => describePart());
