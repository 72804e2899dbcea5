import { setTimeout as sleep } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { GoodClients } from "./good-clients.js";
import { KINDS } from "./kinds.js";
import { startTarget } from "./target.js";

// Running calls get ten seconds, and Spring gives open requests thirty more.
const SHUTDOWN_PATIENCE_MS = 90_000;
const ENDED_BY_SIGTERM = 143;
const REPORT_EVERY_MS = 30_000;
const TICK_MS = 100;
const HARMS_SHOWN = 10;
const LOG_SHOWN = 6_000;

/** Sets bad clients on a server beside good ones, and throws unless it and they are unharmed. */
export async function besiege({ kinds = Object.keys(KINDS), scale = 1, heap = 128, ...options }) {
  const { app, seed, seconds, compress, tls, print = () => {} } = options;
  const { server, target } = await startTarget({ app, heap, compress, tls });
  print(`Seed ${seed}: ./run ${app} with -Xmx${heap}m is process ${server.pid}, at ${server.url}`);

  const running = [];
  const sockets = Object.fromEntries(kinds.map((kind) => [kind, 0]));
  let waves = 0;
  const harms = [];
  const harm = (what) => harms.push(`${what} (during ${running.join(", ")})`);
  const good = new GoodClients(target, harm);
  const ranOutOfMemory = () => server.log.includes("java.lang.OutOfMemoryError");
  let bad, reports;
  try {
    await good.start();
    const workerData = { target, kinds, seed, seconds, scale };
    bad = new Worker(new URL("./bad-clients.js", import.meta.url), { workerData });
    bad.on("error", (error) => harm(`The bad clients failed: ${error.stack}`));
    bad.on("message", ({ began, ended, sockets: count }) => {
      if (began) {
        running.push(began);
      } else {
        running.splice(running.indexOf(ended), 1);
        waves++;
        sockets[ended] += count;
      }
    });

    const until = async (holds) => {
      while (!holds() && harms.length === 0 && !ranOutOfMemory()) {
        await sleep(TICK_MS);
      }
      return holds() && harms.length === 0;
    };
    const end = Date.now() + seconds * 1_000;
    reports = setInterval(() => print(`${waves} waves. ${describe(good)}`), REPORT_EVERY_MS);
    // However busy the machine, it goes on until every kind has got through.
    if (await until(() => Date.now() >= end && kinds.every((kind) => sockets[kind] > 0))) {
      let finished = false;
      good.finish().then(() => (finished = true));
      await until(() => finished);
    }
    if (harms.length === 0 && !ranOutOfMemory()) {
      print(`SIGTERM ended the server in ${await shutDown(server, harm)} ms.`);
    }
    if (ranOutOfMemory()) {
      harm("The server's log holds an OutOfMemoryError");
    }
    const total = Object.values(sockets).reduce((sum, count) => sum + count);
    print(`${waves} waves, with ${total} bad sockets. ${describe(good)}`);
    if (harms.length > 0) {
      const shown = harms.slice(0, HARMS_SHOWN).join("\n");
      const log = server.log.slice(-LOG_SHOWN);
      throw new Error(`The server's log ends:\n${log}\nSeed ${seed} did harm:\n${shown}`);
    }
    print("No good client was harmed.");
  } finally {
    clearInterval(reports);
    good.close();
    await bad?.terminate();
    await server.kill();
  }
}

async function shutDown(server, harm) {
  const start = Date.now();
  try {
    const [status] = await server.stop(SHUTDOWN_PATIENCE_MS);
    if (status !== ENDED_BY_SIGTERM) {
      harm(`The server ended with status ${status}`);
    }
  } catch (failure) {
    harm(failure.message);
  }
  return Date.now() - start;
}

function describe(good) {
  const parts = Object.entries(good.waits).map(
    ([what, { count, longestMs }]) => `${what} ${count} (${longestMs} ms)`,
  );
  return `Served, with the longest wait: ${parts.join(", ")}`;
}
