import assert from "node:assert/strict";
import { once } from "node:events";
import { describe, it } from "node:test";
import { publish } from "../clients/support/backend.js";
import { BYSTANDER, connect } from "../socketio/support/client.js";
import { Inbox } from "../support/inbox.js";
import { PATIENCE_MS, assertEventually, within } from "../support/wait.js";
import { startNodePeer } from "./support/node-peer.js";
import { useCluster } from "./support/nodes.js";

const NAMESPACE = "/helpers";
const END = "the end";
const EVERYONE = {};

const PLAIN_VALUES = [
  { text: 'ü 😀 "\\\n\u0000', nested: [{ yes: true }, null, [], {}] },
  [0, -1, 255, 2 ** 31, -(2 ** 31) - 1, 2 ** 53 - 1, 0.1, 1e-7, -1.5],
  "x".repeat(70_000),
  Buffer.from([0, 123, 255]),
  { files: [Buffer.alloc(0), Buffer.alloc(1, 1), Buffer.alloc(8, 8), Buffer.alloc(70_000, 7)] },
];
const JAVASCRIPT_VALUES = [
  new Date("2024-02-29T12:34:56.789Z"),
  { times: [new Date(0), new Date(-1), new Date("2600-01-01T00:00:00.001Z")] },
  { absent: undefined, holes: [undefined], notNumbers: [NaN, Infinity] },
  new Uint8Array([1, 2, 3]),
  new Uint8Array(8).fill(1).buffer,
];

const cluster = useCluster("--node-bridge", "--recovery", "60");

/** A Node server, and one client on each Patchbay node and on it. Each answers with its name. */
async function meet(test, adapterOptions) {
  const node = await startNodePeer(test, cluster.redis, NAMESPACE, adapterOptions);
  const homes = { a: cluster.nodes[0], b: cluster.nodes[1], n: node };
  const clients = {};
  for (const [name, home] of Object.entries(homes)) {
    const client = await connect(test, home, BYSTANDER, { namespace: NAMESPACE });
    client.socket.on("question", (value, answer) => answer({ name, value }));
    clients[name] = Object.assign(client, { id: client.socket.id, news: client.listen("news") });
  }
  const { a, b, n } = clients;
  await a.call("audience:join", { to: [a.id] }, "red");
  await b.call("audience:join", { to: [b.id] }, "red");
  await b.call("audience:join", { to: [b.id] }, "blue");
  node.server.sockets.get(n.id).join(["red", "green"]);
  // The clients of the test before this one may still be on their way out.
  await assertEventually(async () => (await node.server.fetchSockets()).length, 3);
  return { node, ...clients };
}

/** Sends the end twice: a copy that came by a slower way than the first is caught by the second. */
async function newsOf(clients, emit) {
  const news = clients.map(() => []);
  for (const end of [`${END} 1`, `${END} 2`]) {
    await emit(EVERYONE, end);
    for (const [index, client] of clients.entries()) {
      const taken = await client.news.takeThrough((value) => value === end);
      news[index].push(...taken.slice(0, -1));
    }
  }
  return news;
}

function emitThrough(operator) {
  return ({ to = [], except = [] }, value) => operator.to(to).except(except).emit("news", value);
}

const SENDERS = {
  "a Node server": ({ node }) => emitThrough(node.server),
  "the Redis emitter": ({ node }) => emitThrough(node.emitter),
  "a Patchbay node":
    ({ a }) =>
    (choice, value) =>
      a.call("audience:emit", choice, value),
};

const roomsById = (clients) => new Map(clients.map(({ id, rooms }) => [id, new Set(rooms)]));
const byName = (answers) => answers.toSorted((x, y) => x.name.localeCompare(y.name));
const reasonOfLeaving = ({ socket }) => within(once(socket, "disconnect"), () => "a disconnect");

describe("events across the bridge", () => {
  for (const [sender, senderIn] of Object.entries(SENDERS)) {
    it(`from ${sender} reach the chosen rooms and clients once`, async (t) => {
      const party = await meet(t);
      const { a, b, n } = party;
      const emit = senderIn(party);
      await emit(EVERYONE, "all");
      await emit({ to: ["blue"] }, "blue");
      await emit({ to: ["green"] }, "green");
      await emit({ to: ["red", "blue", "green"] }, "any");
      await emit({ to: ["red"], except: ["blue"] }, "not blue");
      await emit({ except: ["green", a.id] }, "only b");
      await emit({ to: [a.id, n.id] }, "by id");
      await emit({ to: ["empty"] }, "nobody");

      assert.deepEqual(await newsOf([a, b, n], emit), [
        ["all", "any", "not blue", "by id"],
        ["all", "blue", "any", "only b"],
        ["all", "green", "any", "not blue", "by id"],
      ]);
    });

    it(`from ${sender} carry JSON and binary unchanged [F16]`, async (t) => {
      const party = await meet(t);
      const emit = senderIn(party);
      for (const value of PLAIN_VALUES) {
        await emit({ to: ["red"] }, value);
      }
      for (const news of await newsOf([party.a, party.b, party.n], emit)) {
        assert.deepEqual(news, PLAIN_VALUES);
      }
    });
  }

  for (const sender of ["a Node server", "the Redis emitter"]) {
    it(`from ${sender} carry dates and the like as Node's clients get them [F16]`, async (t) => {
      const party = await meet(t);
      const emit = SENDERS[sender](party);
      JAVASCRIPT_VALUES.forEach((value) => emit({ to: ["red"] }, value));

      const [onA, onB, onNode] = await newsOf([party.a, party.b, party.n], emit);
      assert.equal(onNode.length, JAVASCRIPT_VALUES.length);
      assert.equal(onA[0], "2024-02-29T12:34:56.789Z");
      assert.deepEqual(onA, onNode);
      assert.deepEqual(onB, onNode);
    });
  }

  it("go on after a message that cannot be read", async (t) => {
    const { node, a } = await meet(t);
    await node.publisher.publish(`socket.io#${NAMESPACE}#blue#`, Buffer.from([0x93, 0xc1]));
    assert.deepEqual(await newsOf([a], emitThrough(node.server)), [[]]);
    await assertEventually(() => cluster.nodes[0].log.includes("Node server was dropped"), true);
  });
});

describe("a Node server", () => {
  it("fetches Patchbay's clients", async (t) => {
    const { node, a, b, n } = await meet(t);
    assert.deepEqual(
      roomsById(await node.server.fetchSockets()),
      roomsById([
        { id: a.id, rooms: [a.id, "red"] },
        { id: b.id, rooms: [b.id, "red", "blue"] },
        { id: n.id, rooms: [n.id, "red", "green"] },
      ]),
    );
    const chosen = await node.server.in("red").except(["blue", "green"]).fetchSockets();
    assert.deepEqual([...roomsById(chosen).keys()], [a.id]);
    assert.deepEqual(
      await node.server.adapter.allRooms(),
      new Set([a.id, b.id, n.id, "red", "green", "blue"]),
    );
  });

  for (const through of ["server", "emitter"]) {
    it(`moves and disconnects them through its ${through}`, async (t) => {
      const { node, a, b } = await meet(t);
      const emit = emitThrough(node[through]);
      node[through].in("red").except("blue").socketsJoin(["new", 7]);
      node[through].in("blue").socketsLeave(["blue", "red"]);
      for (const room of ["new", 7, "red", "blue"]) {
        emit({ to: [room] }, room);
      }
      assert.deepEqual(await newsOf([a, b], emit), [["new", 7, "red"], []]);

      const left = reasonOfLeaving(a);
      node[through].in("new").disconnectSockets();
      assert.equal((await left)[0], "io server disconnect");
      assert.deepEqual(await newsOf([b], emit), [[]]);
    });
  }

  it("gathers a room's acks, binary included", async (t) => {
    const { node } = await meet(t);
    const value = Buffer.from("?");
    const answers = await node.server.timeout(PATIENCE_MS).to("red").emitWithAck("question", value);
    assert.deepEqual(
      byName(answers),
      ["a", "b", "n"].map((name) => ({ name, value })),
    );
  });

  it("times out on a Patchbay client that does not ack", async (t) => {
    const { node, b } = await meet(t);
    b.socket.off("question");
    await assert.rejects(node.server.timeout(200).to("blue").emitWithAck("question"), /timed out/);
  });

  it("gets an empty answer to a server-side event from each Patchbay node", async (t) => {
    const { node } = await meet(t);
    assert.deepEqual(await node.server.serverSideEmitWithAck("hello"), [undefined, undefined]);
  });
});

describe("a Patchbay node", () => {
  for (const publishOnSpecificResponseChannel of [false, true]) {
    const channel = publishOnSpecificResponseChannel ? "its own channel" : "the shared channel";

    it(`lists and asks Node's clients, with answers on ${channel}`, async (t) => {
      const { a, b, n } = await meet(t, { publishOnSpecificResponseChannel });
      const { clients, partial } = await a.call("audience:list", { to: ["red"], except: [a.id] });
      assert.equal(partial, false);
      assert.equal(clients.length, 2);
      assert.deepEqual(
        roomsById(clients),
        roomsById([
          { id: b.id, rooms: ["red", "blue"] },
          { id: n.id, rooms: ["red", "green"] },
        ]),
      );

      const value = Buffer.from("?");
      const poll = await a.call("audience:ask", { to: ["red"] }, { value, timeoutMs: PATIENCE_MS });
      assert.deepEqual(
        { ...poll, answers: byName(poll.answers) },
        {
          answers: ["a", "b", "n"].map((name) => ({ name, value })),
          unanswered: 0,
          partial: false,
        },
      );
    });
  }

  it("counts a Node client that does not answer", async (t) => {
    const { a, n } = await meet(t);
    n.socket.off("question");
    const poll = await a.call("audience:ask", { to: ["green"] }, { value: 1, timeoutMs: 1 });
    assert.deepEqual(poll, { answers: [], unanswered: 1, partial: false });
  });

  it("marks a list as partial when a Node server is silent", async (t) => {
    const { node, a } = await meet(t);
    node.server.adapter.subClient.removeAllListeners("messageBuffer");
    assert.deepEqual(await a.call("audience:list", { to: ["green"] }), {
      clients: [],
      partial: true,
    });
  });

  it("moves and disconnects Node's clients", async (t) => {
    const { node, a, n } = await meet(t);
    await a.call("audience:join", { to: ["green"] }, "new");
    await a.call("audience:leave", { to: ["new"] }, "red");
    await assertEventually(
      () => node.server.sockets.get(n.id).rooms,
      new Set([n.id, "green", "new"]),
    );

    const left = reasonOfLeaving(n);
    await a.call("audience:disconnect", { to: ["new"] });
    assert.equal((await left)[0], "io server disconnect");
  });
});

describe("recovery beside the bridge", () => {
  const TOPIC = "feed:bridge";

  for (const earlier of [[], ["before"]]) {
    it(`outlasts a Node event that ends in a string, after ${earlier.length} events`, async (t) => {
      const node = await startNodePeer(t, cluster.redis, "/");
      const client = await connect(t, cluster.nodes[0], BYSTANDER);
      const witness = await connect(t, cluster.nodes[0], BYSTANDER);
      const feed = client.listen(TOPIC);
      const statuses = new Inbox("the event status");
      client.socket.on("status", (...values) => statuses.put(values));
      await client.call("wsem:register", TOPIC);
      for (const data of earlier) {
        await publish(cluster.nodes[1], TOPIC, data);
        assert.equal(await feed.next(), data);
      }

      node.server.to(TOPIC).emit("status", "connected");
      const [status, offset] = await statuses.next();
      assert.equal(status, "connected");
      assert.match(offset, /^\d+$/);

      const { id } = client.socket;
      const left = reasonOfLeaving(client);
      client.socket.io.engine.close();
      await left;
      await publish(cluster.nodes[1], TOPIC, "missed");
      const witnessed = witness.listen("status");
      node.server.emit("status", "not kept");
      await witnessed.next();

      client.socket.connect();
      await client.admitted();
      await publish(cluster.nodes[1], TOPIC, "after");
      assert.deepEqual([client.socket.recovered, client.socket.id], [true, id]);
      assert.deepEqual(await feed.take(2), ["missed", "after"]);
      assert.deepEqual(statuses.unread, [], "Node's events are in no history");
    });
  }

  it("tells of a gap when Redis was away, since Node's events may be lost", async (t) => {
    const client = await connect(t, cluster.nodes[0], BYSTANDER, { namespace: NAMESPACE });
    const gaps = client.listen("patchbay:gap");
    const news = client.listen("news");
    await cluster.redis.kill();
    await cluster.redis.start();
    await gaps.next();

    const node = await startNodePeer(t, cluster.redis, NAMESPACE);
    await assertEventually(() => node.server.adapter.serverCount(), 3);
    node.server.emit("news", "back");
    assert.equal(await news.next(), "back");
  });
});
