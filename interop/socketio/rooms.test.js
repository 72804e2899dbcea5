// To show that a message did not arrive, these tests send a later one that must arrive first.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { useServer } from "../support/server.js";
import { assertEventually } from "../support/wait.js";
import { BYSTANDER, connect, describeEachVariant } from "./support/client.js";

describe("rooms and topics", () => {
  const server = useServer("reference");

  describeEachVariant((variant) => {
    it("shouts to every member, the sender included", async (t) => {
      const sender = await connect(t, server, variant);
      const member = await connect(t, server, variant);
      const inboxes = [sender.listen("news"), member.listen("news")];
      assert.equal(await sender.call("join", "kitchen"), true);
      assert.equal(await member.call("join", "kitchen"), true);

      sender.emit("shout", "kitchen", { dinner: "ready" });
      for (const inbox of inboxes) {
        assert.deepEqual(await inbox.next(), { dinner: "ready" });
      }
    });

    it("delivers once after two joins, and not at all outside the room", async (t) => {
      const client = await connect(t, server, variant);
      const news = client.listen("news");
      for (const room of ["kitchen", "kitchen", "garden"]) {
        await client.call("join", room);
      }
      assert.equal(await client.call("leave", "garden"), true);

      client.emit("shout", "kitchen", "first");
      client.emit("shout", "garden", "left");
      client.emit("shout", "attic", "never joined");
      client.emit("shout", "kitchen", "last");
      assert.deepEqual(await news.take(2), ["first", "last"]);
    });

    it("forgets a client and its rooms when it disconnects", async (t) => {
      const observer = await connect(t, server, BYSTANDER);
      const census = async () => {
        const { clients, rooms } = await observer.call("stats");
        return { clients, rooms };
      };
      const client = await connect(t, server, variant);
      await client.call("join", "kitchen");
      await client.call("join", "garden");
      await assertEventually(census, { clients: 2, rooms: 2 });

      client.socket.close();
      await assertEventually(census, { clients: 1, rooms: 0 });
    });

    it("publishes to a client that registered without an ack", async (t) => {
      const client = await connect(t, server, variant);
      const todos = client.listen("todo");
      client.emit("wsem:register", "todo");
      assert.equal(await client.call("publish", { topic: "todo", data: "milk" }), true);
      assert.equal(await todos.next(), "milk");
    });

    it("delivers only the topics of a pattern that are still registered", async (t) => {
      const client = await connect(t, server, variant);
      const publisher = await connect(t, server, BYSTANDER);
      const topics = ["feed:dropped", "feed:other", "feed:kept"];
      const [dropped, other, kept] = topics.map((topic) => client.listen(topic));
      await client.call("wsem:register", "feed:kept");
      await client.call("wsem:register", "feed:dropped");
      await client.call("wsem:unregister", "feed:dropped");

      for (const topic of topics) {
        await publisher.call("publish", { topic, data: { topic } });
      }
      assert.deepEqual(await kept.next(), { topic: "feed:kept" });
      assert.deepEqual([dropped.unread, other.unread], [[], []]);
    });

    it("refuses a topic that the app did not declare", async (t) => {
      const client = await connect(t, server, variant);
      const news = client.listen("news");
      const failure = await client.call("wsem:register", "staff");
      assert.equal(failure.code, 403);
      assert.equal(failure.evt, "wsem:register");

      await client.call("join", "kitchen");
      client.emit("shout", "staff", "not for this client");
      client.emit("shout", "kitchen", "last");
      assert.equal(await news.next(), "last");
    });
  });
});
