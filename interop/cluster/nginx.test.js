import assert from "node:assert/strict";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { Agent, get } from "node:http";
import { describe, it } from "node:test";
import { EventSource } from "eventsource";
import { WebSocket } from "ws";
import { publish, webSocketUrl } from "../clients/support/backend.js";
import { runNginx } from "../clients/support/nginx.js";
import { connect, open } from "../socketio/support/client.js";
import { Inbox } from "../support/inbox.js";
import { within } from "../support/wait.js";
import { useCluster } from "./support/nodes.js";
import { findFreePort } from "./support/ports.js";

const DOCUMENTED = await readFile(new URL("../../docs/nginx.conf", import.meta.url), "utf8");
const TOPIC = "feed:nginx";
const POLLING = { version: 4, transports: ["polling"] };
const HANDSHAKE = "/socket.io/?EIO=4&transport=polling";
const UPGRADE = {
  connection: "Upgrade",
  upgrade: "websocket",
  "sec-websocket-version": "13",
  "sec-websocket-key": Buffer.alloc(16).toString("base64"),
};

const cluster = useCluster();

/** Runs the documented configuration, with this run's ports and any other changes. */
async function startProxy(test, changes = {}) {
  const address = `127.0.0.1:${await findFreePort()}`;
  const [first, second] = cluster.nodes.map((node) => new URL(node.url).host);
  const replacements = {
    "listen 8080;": `listen ${address};`,
    "127.0.0.1:3001;": `${first};`,
    "127.0.0.1:3002;": `${second};`,
    ...changes,
  };
  let site = DOCUMENTED;
  for (const [documented, replacement] of Object.entries(replacements)) {
    assert.ok(site.includes(documented), `docs/nginx.conf no longer has "${documented}"`);
    site = site.replace(documented, () => replacement);
  }
  await runNginx(test, () => site);
  return { url: `http://${address}` };
}

/** Connects from one loopback address after another, until each node has a client. */
async function connectToEachNode(test, proxy, variant) {
  const locals = await Promise.all(cluster.nodes.map((node) => connect(test, node, POLLING)));
  const countClients = () =>
    Promise.all(locals.map(async (local) => (await local.call("stats")).clients));
  const before = await countClients();
  const clients = [];
  for (let host = 1; host < 255; host++) {
    const agent = new Agent({ localAddress: `127.0.0.${host}` });
    clients.push(await connect(test, proxy, variant, { agent }));
    if ((await countClients()).every((count, index) => count > before[index])) {
      return clients;
    }
  }
  assert.fail("nginx sent every address to the same node");
}

async function statusOf(url, headers) {
  const request = get(url, { headers, agent: false });
  const answered = Promise.race([once(request, "response"), once(request, "upgrade")]);
  const [response] = await within(answered, () => `the answer from ${url}`);
  response.socket.destroy();
  return response.statusCode;
}

describe("two nodes behind the documented nginx", () => {
  for (const transports of [["polling"], ["polling", "websocket"], ["websocket"]]) {
    it(`serve Socket.IO over ${transports.join(", then ")}`, async (t) => {
      const proxy = await startProxy(t);
      const clients = await connectToEachNode(t, proxy, { version: 4, transports });
      const inboxes = clients.map((client) => client.listen(TOPIC));
      await Promise.all(clients.map((client) => client.call("wsem:register", TOPIC)));
      const sent = clients.map((_, sender) => [1, 2, 3].map((number) => ({ sender, number })));
      for (const data of sent.flat()) {
        await clients[data.sender].call("publish", { topic: TOPIC, data });
      }
      // Without recovery each sender's events keep their order, but those of two nodes have none.
      for (const inbox of inboxes) {
        const received = await inbox.take(sent.flat().length);
        assert.deepEqual(
          clients.map((_, index) => received.filter(({ sender }) => sender === index)),
          sent,
        );
      }
    });
  }

  it("take a message of nearly the largest size by polling", async (t) => {
    const client = await connect(t, await startProxy(t), POLLING);
    const text = "x".repeat(999_000);
    assert.equal(await client.call("echo", text), text);
  });

  it("serve an event stream and a plain WebSocket with the events of both", async (t) => {
    const proxy = await startProxy(t);
    const streamed = new Inbox("the event stream");
    const source = new EventSource(`${proxy.url}/events?topic=${TOPIC}`);
    t.after(() => source.close());
    source.addEventListener(TOPIC, ({ data }) => streamed.put(JSON.parse(data)));
    await within(once(source, "open"), () => "the stream's opening");

    const frames = new Inbox("the WebSocket");
    const socket = new WebSocket(webSocketUrl(proxy, "/ws"));
    t.after(() => socket.terminate());
    socket.on("message", (frame) => frames.put(JSON.parse(frame).data));
    await within(once(socket, "open"), () => "the WebSocket's opening");
    socket.send(JSON.stringify({ identifier: "subscribe", arguments: TOPIC }));
    assert.equal(await frames.next(), true);

    for (const [index, node] of cluster.nodes.entries()) {
      await publish(node, TOPIC, index);
      assert.deepEqual([await streamed.next(), await frames.next()], [index, index]);
    }
  });

  it("admit their own origin and no other", async (t) => {
    const { url } = await startProxy(t);
    const statusesFor = async (origin) => [
      await statusOf(url + HANDSHAKE, { origin }),
      await statusOf(`${url}/socket.io/?EIO=4&transport=websocket`, { origin, ...UPGRADE }),
      await statusOf(`${url}/events?topic=${TOPIC}`, { origin }),
    ];
    assert.deepEqual(await statusesFor(url), [200, 101, 200]);
    assert.deepEqual(await statusesFor("http://elsewhere.example"), [403, 403, 403]);
    assert.deepEqual(await statusesFor("http://127.0.0.1"), [403, 403, 403]);
  });
});

describe("the same nginx", () => {
  it("without the Host header has its own origin refused", async (t) => {
    const { url } = await startProxy(t, { "proxy_set_header Host $http_host;": "" });
    assert.equal(await statusOf(url + HANDSHAKE, { origin: url }), 403);
  });

  it("without sticky sessions breaks polling, and not WebSockets", async (t) => {
    const proxy = await startProxy(t, { "hash $remote_addr consistent;": "" });
    const { socket } = open(t, proxy, POLLING);
    const [error] = await within(once(socket.io.engine, "error"), () => "the failure of polling");
    assert.equal(error.description, 400);
    assert.equal(socket.connected, false);

    const client = await connect(t, proxy, { version: 4, transports: ["websocket"] });
    assert.equal(await client.call("echo", "through"), "through");
  });
});
