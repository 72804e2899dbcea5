import assert from "node:assert/strict";
import { callHandler } from "../clients/support/backend.js";
import { startNode } from "../cluster/support/nodes.js";
import { assertEventually } from "../support/wait.js";
import { Crowd } from "./crowd.js";
import { DIALECTS } from "./dialects.js";
import { MEASURED_JVM, allocated, cpuMs, liveHeap, readMemory } from "./gauges.js";

// The largest leaves room for its envelope under the limit of 1,000,000 bytes.
const MESSAGE_SIZES = [100_000, 300_000, 999_000];
const BYTES_PER_SIZE = 40_000_000;
const CROWD_SIZES = [1_000, 3_000, 10_000];
const BROADCASTS = 20;

/** Over a tenfold range, a linear cost per unit stays the same and a quadratic one grows tenfold. */
const ALLOWED_FACTOR = 2;

/** Throws unless the server's costs grow linearly with the size of messages and of the crowd. */
export async function scale() {
  // This collector's log tells what was allocated, without rounding large arrays up to regions.
  const node = await startNode([], `${MEASURED_JVM} -XX:+UseSerialGC -Xlog:gc`);
  try {
    console.log("One client of each dialect echoes a message and gets it as an event:");
    const bySize = await measureEach(MESSAGE_SIZES, (bytes) => measureMessages(node, bytes));
    console.log(`Each client connects, subscribes, calls once and gets ${BROADCASTS} events:`);
    const idleHeap = await liveHeap(node);
    const byCrowd = await measureEach(CROWD_SIZES, (size) => measureCrowd(node, size, idleHeap));
    assert.deepEqual([...tooSteep(bySize), ...tooSteep(byCrowd)], [], "costs are not linear");
    console.log("Costs are linear.");
  } finally {
    await node.kill();
  }
}

/** Runs every size once unmeasured, so that the JIT compiler's work is not put down to the first. */
async function measureEach(sizes, measure) {
  const costs = {};
  for (const size of [...sizes, ...sizes]) {
    costs[size] = await measure(size);
  }
  console.table(costs);
  return Object.values(costs);
}

function tooSteep([smallest, ...larger]) {
  return Object.keys(smallest).filter((cost) =>
    larger.some((costs) => costs[cost] > ALLOWED_FACTOR * smallest[cost]),
  );
}

async function measureMessages(node, bytes) {
  const crowd = new Crowd(node, 1);
  await crowd.growTo(Object.keys(DIALECTS).length);
  const rounds = Math.round(BYTES_PER_SIZE / bytes);
  await liveHeap(node);
  const before = { allocated: allocated(node), cpu: await cpuMs(node) };
  for (let round = 0; round < rounds; round++) {
    await crowd.echoAll(bytes);
    await crowd.broadcast(bytes);
  }
  const cpu = (await cpuMs(node)) - before.cpu;
  await liveHeap(node);
  const garbage = allocated(node) - before.allocated;
  await disperse(node, crowd);
  return {
    "CPU ms per MB": rounded((cpu * 1e6) / (rounds * bytes)),
    "bytes allocated per byte": rounded(garbage / (rounds * bytes)),
  };
}

async function measureCrowd(node, size, idleHeap) {
  const crowd = new Crowd(node, 1);
  const cpuBefore = await cpuMs(node);
  await crowd.growTo(size);
  await crowd.echoAll(100);
  for (let round = 0; round < BROADCASTS; round++) {
    await crowd.broadcast(100);
  }
  const cpu = (await cpuMs(node)) - cpuBefore;
  const { heap, direct } = await readMemory(node);
  await disperse(node, crowd);
  return {
    "CPU µs per client": Math.round((cpu * 1000) / size),
    "heap bytes per client": Math.round((heap - idleHeap) / size),
    "all direct bytes per client": Math.round(direct / size),
  };
}

async function disperse(node, crowd) {
  assert.deepEqual([...crowd.drops], [], "clients were dropped");
  crowd.disperse();
  // The one that is left is the caller.
  await assertEventually(async () => (await callHandler(node, "/", "stats")).clients, 1);
}

function rounded(value) {
  return Number(value.toFixed(1));
}
