// Measures what one publish costs Redis: its CPU time over many broadcasts from one node to a client on another.
import { once } from "node:events";
import Redis from "ioredis";
import { io } from "socket.io-client-v4";
import { Server } from "../support/server.js";
import { RedisProcess } from "./support/redis.js";

const PAYLOAD = "x".repeat(100);
const LOADS = [
  { inFlight: 1, publishes: 3_000 },
  { inFlight: 200, publishes: 40_000 },
];

async function cpuSeconds(admin) {
  const info = await admin.info("cpu");
  return ["sys", "user"]
    .map((kind) => Number(new RegExp(`used_cpu_${kind}:(.*)`).exec(info)[1]))
    .reduce((sum, seconds) => sum + seconds);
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

async function measure(flags) {
  const redis = new RedisProcess();
  await redis.start();
  const admin = new Redis(redis.url);
  await admin.config("SET", "appendonly", "no");
  const nodes = [new Server(), new Server()];
  await Promise.all(nodes.map((node) => node.start("reference", ["--redis", redis.url, ...flags])));
  const [sender, receiver] = nodes.map((node) => io(node.url, { transports: ["websocket"] }));
  await Promise.all([once(sender, "connect"), receiver.emitWithAck("join", "room")]);

  const rows = [];
  for (const load of LOADS) {
    const before = await cpuSeconds(admin);
    await publish(sender, receiver, load);
    const spent = (await cpuSeconds(admin)) - before;
    const microseconds = Math.round((spent * 1e6) / load.publishes);
    rows.push({ recovery: flags.length > 0, ...load, "µs of Redis CPU each": microseconds });
  }

  sender.close();
  receiver.close();
  await Promise.all(nodes.map((node) => node.stop()));
  admin.disconnect();
  await redis.wipe();
  return rows;
}

console.table([...(await measure([])), ...(await measure(["--recovery", "120"]))]);
