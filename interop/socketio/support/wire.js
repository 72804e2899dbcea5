// Engine.IO spoken by hand, for sequences that a stock client does not produce on demand.
import assert from "node:assert/strict";
import { once } from "node:events";
import { describe } from "node:test";
import WebSocket from "ws";
import { Inbox } from "../../support/inbox.js";
import { PATIENCE_MS, within } from "../../support/wait.js";

const NOOP = "6";
const SEPARATOR = "\x1e";

/** Stands in a WebSocket's inbox for the end of the connection. */
export const CLOSED = "(closed)";

export function describeEachRevision(defineTests) {
  for (const revision of [3, 4]) {
    describe(`Engine.IO ${revision}`, () => defineTests(revision));
  }
}

/** A WebSocket that starts a session or, given a `sid`, may take one over. */
export async function openWebSocket(test, server, revision, sid) {
  const query = new URLSearchParams({ EIO: revision, transport: "websocket", ...(sid && { sid }) });
  const socket = new WebSocket(`${server.url.replace("http", "ws")}/socket.io/?${query}`);
  const frames = new Inbox("WebSocket frames");
  socket.on("message", (data) => frames.put(data.toString()));
  socket.on("close", () => frames.put(CLOSED));
  socket.on("error", (error) => frames.put(`(${error.message})`));
  test.after(() => socket.terminate());
  await within(once(socket, "open"), () => "the WebSocket handshake");
  return { frames, send: (frame) => socket.send(frame), close: () => socket.close() };
}

/** A long-polling session that has joined the namespace `/` and has no poll open. */
export async function openPolling(server, revision) {
  const session = new PollingSession(server, revision);
  const [handshake] = await session.take(1);
  session.sid = JSON.parse(handshake.slice(1)).sid;
  if (revision === 4) {
    await session.post("40");
  }
  const [connected] = await session.take(1);
  assert.match(connected, /^40/);
  return session;
}

class PollingSession {
  sid;
  /** Packets that polls have brought and no test has taken yet, without noops. */
  unread = [];
  #server;
  #revision;

  constructor(server, revision) {
    this.#server = server;
    this.#revision = revision;
  }

  async post(...packets) {
    const body =
      this.#revision === 3
        ? packets.map((packet) => `${packet.length}:${packet}`).join("")
        : packets.join(SEPARATOR);
    assert.equal(await this.#request({ method: "POST", body }), "ok");
  }

  async poll() {
    const body = await this.#request({ method: "GET" });
    const packets = this.#revision === 3 ? splitByLength(body) : body.split(SEPARATOR);
    this.unread.push(...packets.filter((packet) => packet !== NOOP));
  }

  async take(count) {
    const deadline = Date.now() + PATIENCE_MS;
    while (this.unread.length < count) {
      assert.ok(Date.now() < deadline, `Polls brought only ${JSON.stringify(this.unread)}`);
      await this.poll();
    }
    return this.unread.splice(0, count);
  }

  async #request(options) {
    const query = new URLSearchParams({ EIO: this.#revision, transport: "polling" });
    if (this.sid) {
      query.set("sid", this.sid);
    }
    const response = await fetch(`${this.#server.url}/socket.io/?${query}`, {
      signal: AbortSignal.timeout(PATIENCE_MS),
      ...options,
    });
    const body = await response.text();
    assert.equal(response.status, 200, `${options.method} was answered with ${body}`);
    return body;
  }
}

// Revision 3 counts in UTF-16 units, as JavaScript strings do.
function splitByLength(body) {
  const packets = [];
  let rest = body;
  while (rest !== "") {
    assert.match(rest, /^\d+:/);
    const start = rest.indexOf(":") + 1;
    const end = start + Number.parseInt(rest);
    assert.ok(end <= rest.length, `A length overshoots in ${body}`);
    packets.push(rest.slice(start, end));
    rest = rest.slice(end);
  }
  return packets;
}

/** The JSON arguments of an event or ack packet. */
export function argumentsOf(packet) {
  return JSON.parse(packet.slice(packet.indexOf("[")));
}
