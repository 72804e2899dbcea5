// Measures what a publish and a session cost Redis, by its own accounts, with 2 nodes and with 100.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { loadavg } from "node:os";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { io } from "socket.io-client-v4";
import { endWithThisProcess } from "../support/server.js";
import { Cluster, QUICK_START } from "./support/nodes.js";
import { RedisProcess } from "./support/redis.js";

const PAYLOAD = "x".repeat(100);
const LOADS = [
  { inFlight: 1, publishes: 2_000 },
  { inFlight: 20, publishes: 10_000 },
  { inFlight: 2_000, publishes: 40_000 },
];
const ROUNDS = 3;
const MORE_NODES = 98;

/** About as many of twenty nodes as a room of ten is on. */
const LISTENING = 8;

const REST_MS = 5_000;
const SESSIONS = 2_000;

/** With this window a session is saved every 15 seconds. */
const WINDOW = "60";
const SAVE_EVERY_MS = 15_000;

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const connect = (node) => io(node.url, { transports: ["websocket"], forceNew: true });

async function figure(redis, section, ...names) {
  const info = await redis.call("INFO", section);
  return names.reduce((sum, name) => sum + Number(new RegExp(`${name}:(.*)`).exec(info)[1]), 0);
}

/** Redis's CPU microseconds during a step, less what it uses at rest, and the seconds that it took. */
async function cpuDuring(redis, restPerSecond, step) {
  const read = () => figure(redis, "cpu", "used_cpu_sys", "used_cpu_user");
  const [before, start] = [await read(), performance.now()];
  await step();
  const seconds = (performance.now() - start) / 1000;
  return { micros: ((await read()) - before) * 1e6 - restPerSecond * seconds, seconds };
}

async function cpuAtRest(redis) {
  const { micros, seconds } = await cpuDuring(redis, 0, () => sleep(REST_MS));
  return micros / seconds;
}

function publish(sender, receiver, { inFlight, publishes }) {
  let received = 0;
  const shout = () => sender.emit("shout", "room", PAYLOAD);
  return new Promise((resolve) => {
    receiver.off("news").on("news", () => {
      received++;
      if (received === publishes) {
        resolve();
      } else if (received + inFlight <= publishes) {
        shout();
      }
    });
    Array.from({ length: inFlight }, shout);
  });
}

async function startManyNodes(redis, window) {
  const classpath = await readFile(pathOf("../../examples/reference/target/classpath"), "utf8");
  const program = [pathOf("support/ManyNodes.java"), redis.url, MORE_NODES, ...window];
  const child = spawn("java", [...QUICK_START.split(" "), "-cp", classpath, ...program], {
    stdio: ["pipe", "pipe", "ignore"],
  });
  endWithThisProcess(child);
  const nodes = [];
  for await (const line of createInterface(child.stdout)) {
    if (line.startsWith("port ")) {
      nodes.push({ url: `http://127.0.0.1:${line.slice("port ".length)}` });
    }
    if (nodes.length === MORE_NODES) {
      child.stdout.resume();
      return { nodes, stop: () => child.stdin.end() };
    }
  }
  throw new Error("The further nodes did not start");
}

/** The median of some rounds for each load. */
async function publishCosts(redis, sender, receiver, loads = LOADS) {
  const rest = await cpuAtRest(redis);
  const row = {
    nodes: await redis.call("HLEN", "{patchbay:0}:nodes"),
    "µs/s at rest": Math.round(rest),
  };
  for (const load of loads) {
    const costs = [];
    for (let round = 0; round < ROUNDS; round++) {
      const { micros } = await cpuDuring(redis, rest, () => publish(sender, receiver, load));
      costs.push(micros / load.publishes);
    }
    row[`µs, ${load.inFlight} in flight`] = Number(
      costs.sort((x, y) => x - y)[ROUNDS >> 1].toFixed(1),
    );
  }
  return { ...row, load: Number(loadavg()[0].toFixed(1)) };
}

async function withTwoNodes(flags, measure) {
  const cluster = new Cluster(flags, "", new RedisProcess(["--save", ""]));
  await cluster.start(2);
  const [sender, receiver] = cluster.nodes.map(connect);
  await Promise.all([once(sender, "connect"), receiver.emitWithAck("join", "room")]);
  try {
    return await measure(cluster, sender, receiver);
  } finally {
    sender.close();
    receiver.close();
    await cluster.stop();
  }
}

function comparePublishes(flags) {
  return withTwoNodes(flags, async ({ redis }, sender, receiver) => {
    await publish(sender, receiver, LOADS.at(-1));
    const few = await publishCosts(redis, sender, receiver);
    const { nodes, stop } = await startManyNodes(redis, flags.slice(1));
    const many = await publishCosts(redis, sender, receiver);
    const listeners = nodes.slice(0, LISTENING - 1).map(connect);
    await Promise.all(listeners.map((client) => client.emitWithAck("join", "room")));
    const spread = await publishCosts(redis, sender, receiver, LOADS.slice(0, 2));
    listeners.forEach((client) => client.close());
    stop();
    const recovery = flags.length > 0;
    return [
      { recovery, listening: 1, ...few },
      { recovery, listening: 1, ...many },
      { recovery, listening: LISTENING, ...spread },
    ];
  });
}

/** Of clients that share a room with nine others. */
function measureSessions() {
  return withTwoNodes(["--recovery", WINDOW], async ({ redis, nodes }, sender, receiver) => {
    const memory = () => figure(redis, "memory", "used_memory");
    const rest = await cpuAtRest(redis);
    const empty = await memory();
    const clients = [];
    while (clients.length < SESSIONS) {
      const room = Array.from({ length: 10 }, () => connect(nodes[0]));
      await Promise.all(room.map((client) => client.emitWithAck("join", `room ${clients.length}`)));
      clients.push(...room);
    }
    await sleep(SAVE_EVERY_MS);
    const withSessions = await memory();
    const { micros } = await cpuDuring(redis, rest, () => sleep(2 * SAVE_EVERY_MS));
    const { publishes } = LOADS[1];
    await publish(sender, receiver, LOADS[1]);
    await sleep(REST_MS);
    const row = {
      "bytes a client": Math.round((withSessions - empty) / SESSIONS),
      "µs a save": Math.round(micros / (2 * SESSIONS)),
      "bytes an event": Math.round(((await memory()) - withSessions) / publishes),
    };
    clients.forEach((client) => client.close());
    return [row];
  });
}

console.table([
  ...(await comparePublishes([])),
  ...(await comparePublishes(["--recovery", WINDOW])),
]);
console.table(await measureSessions());
