import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { useServer } from "../support/server.js";
import { BYSTANDER, connect, describeEachVariant, open } from "./support/client.js";
import { CLOSED, describeEachRevision, openWebSocket } from "./support/wire.js";

const TOKEN_CARRIERS = {
  "auth.token": (token) => ({ auth: { token } }),
  "the query": (token) => ({ query: { token } }),
  "a bearer header": (token) => ({ extraHeaders: { Authorization: `Bearer ${token}` } }),
};

const UNAUTHORISED_CONNECTS = {
  3: ["40/private,", "40/private?token=,", "40/private?token=wrong,"],
  4: ["40/private,", "40/private,{}", '40/private,{"token":null}', '40/private,{"token":"wrong"}'],
};

describe("namespaces", () => {
  const server = useServer("reference");

  describeEachVariant((variant) => {
    // Version 2 has no `auth` option. It puts a query into the CONNECT packet instead.
    const hasAuth = variant.version >= 3;
    const connectOptions = TOKEN_CARRIERS[hasAuth ? "auth.token" : "the query"];
    const carriers = Object.keys(TOKEN_CARRIERS).filter((name) => hasAuth || name !== "auth.token");

    for (const carrier of carriers) {
      const withToken = (token) => ({ namespace: "/private", ...TOKEN_CARRIERS[carrier](token) });

      it(`admits the right token in ${carrier}`, async (t) => {
        const client = await connect(t, server, variant, withToken("secret"));
        assert.equal(await client.call("echo", "inside"), "inside");
      });

      it(`refuses a wrong token in ${carrier}`, async (t) => {
        const client = open(t, server, variant, withToken("wrong"));
        assert.match(await client.refusal(), /\w/);
      });
    }

    it("refuses a client that sends no token [F9]", async (t) => {
      const client = open(t, server, variant, { namespace: "/private" });
      assert.match(await client.refusal(), /\w/);
    });

    it("refuses an unknown namespace", async (t) => {
      const client = open(t, server, variant, { namespace: "/nowhere" });
      assert.equal(await client.refusal(), "Invalid namespace");
    });

    it("keeps two namespaces apart on one connection", async (t) => {
      const root = await connect(t, server, variant);
      const guarded = root.openNamespace("/private", connectOptions("secret"));
      await guarded.admitted();
      const replies = await Promise.all([
        root.call("echo", Buffer.from("root")),
        guarded.call("echo", Buffer.from("private")),
      ]);
      assert.deepEqual(replies.map(String), ["root", "private"]);
      assert.equal((await guarded.call("join", "kitchen")).code, 404);

      guarded.socket.close();
      assert.equal(await root.call("echo", "still here"), "still here");
    });

    it("keeps the connection when a second namespace refuses", async (t) => {
      const root = await connect(t, server, variant);
      await root.openNamespace("/private", connectOptions("wrong")).refusal();
      assert.equal(await root.call("echo", "still here"), "still here");
    });
  });

  describeEachRevision((revision) => {
    async function openSession(t) {
      const wire = await openWebSocket(t, server, revision);
      // Revision 3 joins `/` unasked, right after the handshake.
      await wire.frames.take(revision === 3 ? 2 : 1);
      return wire;
    }

    for (const packet of UNAUTHORISED_CONNECTS[revision]) {
      it(`refuses ${packet} and runs no handler afterwards [F9]`, async (t) => {
        const wire = await openSession(t);
        wire.send(packet);
        assert.match(await wire.frames.next(), /^44\/private,/);

        wire.send('42/private,1["echo","let in"]');
        assert.doesNotMatch(await framesUntilSettled(wire), /let in/);
      });
    }

    it("runs no handler for an event sent before CONNECT [F9]", async (t) => {
      const wire = await openSession(t);
      wire.send('42/private,1["echo","let in"]');
      assert.doesNotMatch(await framesUntilSettled(wire), /let in/);
    });
  });

  it("broadcasts nothing for a connection that has joined no namespace [F9]", async (t) => {
    const member = await connect(t, server, BYSTANDER);
    const news = member.listen("news");
    await member.call("join", "kitchen");
    const wire = await openWebSocket(t, server, 4);
    wire.send('42["shout","kitchen","too early"]');
    await framesUntilSettled(wire);

    member.emit("shout", "kitchen", "last");
    assert.equal(await news.next(), "last");
  });
});

// The server may hang up on a stray event or pass over it. Either way it has dealt with the event
// once it closes or answers a later packet.
async function framesUntilSettled(wire) {
  wire.send("40/nowhere,");
  const isLast = (frame) => frame === CLOSED || frame.startsWith("44/nowhere,");
  const frames = await wire.frames.takeThrough(isLast);
  return frames.join("\n");
}
