import assert from "node:assert/strict";
import { randomInt } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { startNode } from "../cluster/support/nodes.js";
import { Crowd } from "./crowd.js";
import { ECHO, abandonHandshake } from "./dialects.js";
import { MEASURED_JVM, MIB, readMemory } from "./gauges.js";

const TOPICS = 100;
const MESSAGE_BYTES = 200;
const TICK_MS = 100;
const PER_TICK = { closes: 4, resets: 4, abandoned: 1, publishes: 1, calls: 10 };

// By the end of the warm-up, sessions and handshakes expire as fast as they are left behind.
const RECOVERY_SECONDS = "30";
const SAMPLES = { warmUp: 5, early: 5, middle: 5, late: 5 };

// From the early samples to the late ones. The heap moves with the number of sessions that wait to
// expire, and so with the pace of the churn. The JIT compiler moves the resident size.
const ALLOWED_GROWTH = { heap: 2 * MIB, direct: 4 * MIB, resident: 16 * MIB };

const inMib = (bytes) => (bytes / MIB).toFixed(1);
const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

/** Holds a crowd while its members come and go, and throws unless the server's memory is flat. */
export async function endure({ connections, minutes }) {
  const node = await startNode(["--recovery", RECOVERY_SECONDS], MEASURED_JVM);
  const crowd = new Crowd(node, TOPICS);
  try {
    report("idle", await readMemory(node));
    await crowd.growTo(connections);
    await crowd.broadcast(MESSAGE_BYTES);

    const over = new AbortController();
    const [samples] = await Promise.all([
      sample(node, crowd, minutes).finally(() => over.abort()),
      churn(node, crowd, over.signal),
    ]);
    // Flat memory means little unless all are still served.
    await crowd.broadcast(MESSAGE_BYTES);
    await crowd.echoAll(MESSAGE_BYTES);
    console.log(`Clients: ${crowd.joined}. Replies: ${crowd.echoes}. Events:`, crowd.newsByDialect);
    assert.deepEqual([...crowd.drops], [], "clients were dropped");
    assert.doesNotMatch(node.log, /\b(ERROR|LEAK)\b/);
    assertFlat(samples);
  } catch (failure) {
    console.error(`The server printed:\n${node.log}`);
    throw failure;
  } finally {
    crowd.disperse();
    await node.kill();
  }
}

async function churn(node, crowd, signal) {
  const times = (count, act) => Array.from({ length: count }, act);
  const anyPlace = () => randomInt(crowd.clients.length);
  for (let tick = 0; !signal.aborted; tick++) {
    await Promise.all([
      ...times(PER_TICK.closes, () => crowd.replace(anyPlace(), "close")),
      ...times(PER_TICK.resets, () => crowd.replace(anyPlace(), "reset")),
      ...times(PER_TICK.abandoned, () => abandonHandshake(node.url, tick)),
      ...times(PER_TICK.publishes, () => crowd.publish(tick, MESSAGE_BYTES)),
      ...times(PER_TICK.calls, () => crowd.clients[anyPlace()].echo?.(ECHO)),
      sleep(TICK_MS),
    ]);
  }
}

async function sample(node, crowd, minutes) {
  const count = Object.values(SAMPLES).reduce((sum, part) => sum + part);
  const start = Date.now();
  const samples = [];
  while (samples.length < count) {
    const dueMs = (minutes * 60_000 * (samples.length + 1)) / count;
    await sleep(Math.max(0, start + dueMs - Date.now()));
    samples.push(await readMemory(node));
    report(`${Math.round(dueMs / 1000)} s, ${crowd.joined} clients so far`, samples.at(-1));
  }
  return samples;
}

function report(when, { heap, direct, resident }) {
  const sizes = `heap ${inMib(heap)}, direct ${inMib(direct)}, resident ${inMib(resident)} MiB`;
  console.log(`${sizes}: ${when}`);
}

function assertFlat(samples) {
  const early = samples.slice(SAMPLES.warmUp, SAMPLES.warmUp + SAMPLES.early);
  const late = samples.slice(-SAMPLES.late);
  const grown = [];
  for (const [kind, allowed] of Object.entries(ALLOWED_GROWTH)) {
    const [from, to] = [early, late].map((part) => median(part.map((memory) => memory[kind])));
    console.log(`${kind}: from ${inMib(from)} to ${inMib(to)} MiB, and may grow ${inMib(allowed)}`);
    if (to - from > allowed) {
      grown.push(kind);
    }
  }
  assert.deepEqual(grown, [], `memory is not flat: ${grown.join(", ")}`);
  console.log("Memory is flat.");
}
