import assert from "node:assert/strict";
import { once } from "node:events";
import { get } from "node:http";
import { createInterface } from "node:readline";
import { describe, it } from "node:test";
import { Inbox } from "../support/inbox.js";
import { within } from "../support/wait.js";
import { publish } from "./support/backend.js";
import { startNginx } from "./support/nginx.js";

const TOPIC = "feed:nginx";
const STREAM = `/events?topic=${TOPIC}`;
const IDLE_MS = 20_000;

// Read by hand, because an EventSource would hide a dropped stream by reconnecting.
async function openStream(test, request) {
  test.after(() => request.destroy());
  const [response] = await within(once(request, "response"), () => "the stream's headers");
  assert.equal(response.statusCode, 200);
  const lines = new Inbox("the stream's lines");
  createInterface(response)
    .on("line", (line) => lines.put(line))
    .on("error", (error) => lines.put(`(${error.message})`));
  return { headers: response.headers, lines };
}

async function nextData(lines) {
  const taken = await lines.takeThrough((line) => line.startsWith("data:"));
  return JSON.parse(taken.at(-1).slice("data:".length));
}

export function describeNginx(server) {
  describe("Server-Sent Events behind nginx [F34]", { concurrency: 1 }, () => {
    // nginx keeps this header to itself, so it is seen only from before nginx.
    it("asks not to be buffered", async (t) => {
      const { headers } = await openStream(t, get(server.url + STREAM));
      assert.equal(headers["x-accel-buffering"], "no");
    });

    it("delivers while open, also after idling for four read time-outs", async (t) => {
      const socketPath = await startNginx(t, `proxy_pass ${server.url}; proxy_read_timeout 5s;`);
      const { lines } = await openStream(t, get({ socketPath, path: STREAM }));
      await publish(server, TOPIC, "first");
      assert.equal(await nextData(lines), "first");

      const idleUntil = performance.now() + IDLE_MS;
      while (performance.now() < idleUntil) {
        await lines.takeThrough((line) => line.startsWith(":"));
      }

      await publish(server, TOPIC, "second");
      assert.equal(await nextData(lines), "second");
    });
  });
}
