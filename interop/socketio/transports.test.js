import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { useServer } from "../support/server.js";
import { BYSTANDER, connect, open, VERSIONS } from "./support/client.js";
import { AWKWARD_TEXT, range } from "./support/samples.js";
import {
  argumentsOf,
  CLOSED,
  describeEachRevision,
  openPolling,
  openWebSocket,
} from "./support/wire.js";

const UPGRADE = "5";

describe("transports", () => {
  const server = useServer("reference");

  describeEachRevision((revision) => {
    /** A polling session in a room, and a way to send numbered events to that room. */
    async function openStream(t) {
      const session = await openPolling(server, revision);
      await session.post(`421${JSON.stringify(["join", session.sid + " stream"])}`);
      assert.deepEqual(await session.take(1), ["431[true]"]);
      const sender = await connect(t, server, BYSTANDER);
      const stream = async (first, last) => {
        for (const number of range(first, last)) {
          sender.emit("shout", session.sid + " stream", number);
        }
        await sender.call("echo", "all sent");
      };
      return { session, stream };
    }

    async function probe(t, session) {
      const wire = await openWebSocket(t, server, revision, session.sid);
      wire.send("2probe");
      assert.equal(await wire.frames.next(), "3probe");
      return wire;
    }

    it("echoes non-ASCII text batched in one POST [F6]", async () => {
      const session = await openPolling(server, revision);
      const ids = range(1, 3);
      await session.post(...ids.map((id) => `42${id}["echo","${AWKWARD_TEXT}"]`));
      const replies = await session.take(ids.length);
      assert.deepEqual(
        replies.map((reply) => [reply.slice(0, 3), ...argumentsOf(reply)]),
        ids.map((id) => [`43${id}`, AWKWARD_TEXT]),
      );
    });

    it("stays on polling and loses nothing when the probe is abandoned [F7]", async (t) => {
      const { session, stream } = await openStream(t);
      await stream(1, 10);
      const wire = await probe(t, session);
      await stream(11, 20);
      wire.close();
      assert.equal(await wire.frames.next(), CLOSED);
      await stream(21, 30);
      assert.deepEqual(numbersIn(await session.take(30)), range(1, 30));

      await session.post('422["echo","still polling"]');
      assert.deepEqual(await session.take(1), ['432["still polling"]']);
    });

    it("upgrades with no poll open and loses nothing [F7]", async (t) => {
      const { session, stream } = await openStream(t);
      await stream(1, 10);
      const wire = await probe(t, session);
      await stream(11, 20);
      wire.send(UPGRADE);
      await stream(21, 30);
      assert.deepEqual(await numbersThrough(30, wire), range(1, 30));
    });

    it("releases the poll that is open during the probe [F7]", async (t) => {
      const { session, stream } = await openStream(t);
      const [, wire] = await Promise.all([session.poll(), probe(t, session)]);
      wire.send(UPGRADE);
      await stream(1, 10);
      assert.deepEqual(await numbersThrough(10, wire), range(1, 10));
    });

    it("does not hold a poll that comes after the probe [F7]", async (t) => {
      const { session, stream } = await openStream(t);
      const wire = await probe(t, session);
      await session.poll();
      await stream(1, 10);
      await session.poll();
      await stream(11, 20);
      wire.send(UPGRADE);
      await stream(21, 30);
      const received = [...numbersIn(session.unread), ...(await numbersThrough(30, wire))];
      assert.deepEqual(received, range(1, 30));
    });
  });

  it("answers the ping of an Engine.IO 3 client", async () => {
    const session = await openPolling(server, 3);
    await session.post("2");
    assert.deepEqual(await session.take(1), ["3"]);
  });

  for (const version of VERSIONS) {
    it(`keeps the events of client ${version} in order across its upgrade [F7]`, async (t) => {
      const client = open(t, server, { version, transports: ["polling", "websocket"] });
      const news = client.listen("news");
      const room = `upgrading ${version}`;
      client.emit("join", room);
      await client.admitted();

      let sent = 0;
      let sentBeforeUpgrade = 0;
      while (sent < sentBeforeUpgrade + 20) {
        assert.ok(sent < 2000, "The client never upgraded");
        sent += 1;
        sentBeforeUpgrade += client.transport === "polling" ? 1 : 0;
        client.emit("shout", room, sent);
        await client.call("echo", sent);
      }
      assert.deepEqual(await news.takeThrough((number) => number === sent), range(1, sent));
    });
  }
});

function numbersIn(packets) {
  return packets.filter((packet) => packet.startsWith("42")).map((event) => argumentsOf(event)[1]);
}

async function numbersThrough(last, wire) {
  return numbersIn(await wire.frames.takeThrough((frame) => frame === `42["news",${last}]`));
}
