import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { useServer } from "../support/server.js";
import { connect, describeEachVariant, VARIANTS } from "./support/client.js";
import { AWKWARD_BYTES, AWKWARD_TEXT, range } from "./support/samples.js";

const JSON_VALUES = [
  { list: [1, -2.5, true, null], nested: { empty: {}, none: [] } },
  [[], ["a"]],
  'quote " backslash \\ newline \n separator \x1e',
  "",
  Number.MAX_SAFE_INTEGER,
  0,
  false,
  null,
];

describe("payloads passed on as they came", () => definePayloadTests(useServer("reference")));

describe("payloads bound to objects on worker threads", () =>
  definePayloadTests(useServer("reference", "--workers")));

function definePayloadTests(server) {
  describeEachVariant((variant) => {
    it("echoes every kind of JSON value", async (t) => {
      const client = await connect(t, server, variant);
      for (const value of JSON_VALUES) {
        assert.deepEqual(await client.call("echo", value), value);
      }
    });

    it("echoes a burst of non-ASCII text exactly [F6]", async (t) => {
      const client = await connect(t, server, variant);
      const texts = range(1, 3).map((number) => `${AWKWARD_TEXT} ${number}`);
      assert.deepEqual(await Promise.all(texts.map((text) => client.call("echo", text))), texts);
    });

    it("echoes bytes without adding or dropping a leading 4 [F4]", async (t) => {
      const client = await connect(t, server, variant);
      for (const bytes of AWKWARD_BYTES) {
        assert.deepEqual(await client.call("echo", Buffer.from(bytes)), Buffer.from(bytes));
      }
    });

    it("keeps nested attachments in their places", async (t) => {
      const client = await connect(t, server, variant);
      const value = {
        title: AWKWARD_TEXT,
        cover: Buffer.from(range(0, 255)),
        parts: [{ data: Buffer.from([1]) }, "text", [Buffer.from([2, 2])]],
      };
      assert.deepEqual(await client.call("echo", value), value);
    });

    it("echoes a message that spans many network reads", async (t) => {
      const client = await connect(t, server, variant);
      const value = { text: AWKWARD_TEXT.repeat(5000), bytes: Buffer.alloc(100_000, "patchbay") };
      assert.deepEqual(await client.call("echo", value), value);
    });

    it("replies in the order of the calls", async (t) => {
      const client = await connect(t, server, variant);
      const replies = [];
      const record = (reply) => replies.push(reply);
      await Promise.all(range(1, 200).map((number) => client.call("echo", number).then(record)));
      assert.deepEqual(replies, range(1, 200));
    });
  });

  it("gives a room of mixed versions and transports identical bytes [F4]", async (t) => {
    const members = await Promise.all(VARIANTS.map((variant) => connect(t, server, variant)));
    const inboxes = members.map((member) => member.listen("news"));
    await Promise.all(members.map((member) => member.call("join", "mixed")));
    const buffers = AWKWARD_BYTES.map((bytes) => Buffer.from(bytes));

    for (const sender of members) {
      for (const buffer of buffers) {
        sender.emit("shout", "mixed", buffer);
      }
      for (const inbox of inboxes) {
        assert.deepEqual(await inbox.take(buffers.length), buffers);
      }
    }
  });
}
