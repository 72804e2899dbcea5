import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { AWKWARD_TEXT } from "../socketio/support/samples.js";
import { Inbox } from "../support/inbox.js";
import { within } from "../support/wait.js";
import { callHandler, publish } from "./support/backend.js";
import { newVue2, VueSseV1, VueSseV2 } from "./support/libraries.js";

const UNNAMED = "";
const LINES = "one\ntwo\r\nthree\rfour\n\n indented\u2028\ndata: not a field\n";

/** Listens to the named events. What arrives is `[event, value]`. */
export async function connectSse(test, server, version, { query, format, events }) {
  const url = `${server.url}/events?${query}&format=${format}`;
  const received = new Inbox(`the events of vue-sse ${version}`);
  const handlers = events.map((event) => [event, (value) => received.put([event, value])]);
  const connect = version === 1 ? connectV1 : connectV2;
  await within(connect(test, url, format, handlers), () => `the stream ${url}`);
  return received;
}

async function connectV1(test, url, format, handlers) {
  const Vue = newVue2().use(VueSseV1);
  const stream = await new Vue().$sse(url, { format });
  test.after(() => stream.close());
  for (const [event, handler] of handlers) {
    stream.subscribe(event, handler);
  }
}

async function connectV2(test, url, format, handlers) {
  const Vue = newVue2().use(VueSseV2);
  const stream = new Vue().$sse.create({ url, format, handlers: Object.fromEntries(handlers) });
  test.after(() => stream.disconnect());
  await stream.connect();
}

export function describeVueSse(server) {
  for (const version of [1, 2]) {
    describe(`vue-sse ${version}`, () => {
      const listenToTodo = (test, format) =>
        connectSse(test, server, version, { query: "topic=todo", format, events: ["todo"] });

      it("gets the named events of several topics on one stream", async (t) => {
        const received = await connectSse(t, server, version, {
          query: "topic=todo&topic=feed:news",
          format: "json",
          events: ["todo", "feed:news", "feed:other", UNNAMED],
        });
        await publish(server, "todo", { text: AWKWARD_TEXT });
        await publish(server, "feed:other", "not subscribed");
        await publish(server, "feed:news", [1, null]);
        assert.deepEqual(await received.take(2), [
          ["todo", { text: AWKWARD_TEXT }],
          ["feed:news", [1, null]],
        ]);
      });

      // The lobby is the reference app's only source of events named "message".
      it("gets an event named message as an unnamed one", async (t) => {
        const options = { query: "namespace=/lobby", format: "json", events: [UNNAMED] };
        const received = await connectSse(t, server, version, options);
        const [, greeting] = await received.next();
        assert.equal(greeting.type, "CONNECTION");
      });

      it("keeps every line break in JSON", async (t) => {
        const received = await listenToTodo(t, "json");
        await publish(server, "todo", LINES);
        assert.deepEqual(await received.next(), ["todo", LINES]);
      });

      // The server passes a payload's bytes on as they came, with the white space between tokens.
      it("reads JSON that was published over several lines", async (t) => {
        const received = await listenToTodo(t, "json");
        const data = { items: ["milk", "eggs"] };
        await callHandler(server, "/", "publish", { topic: "todo", data }, "\r\n\r");
        assert.deepEqual(await received.next(), ["todo", data]);
      });

      it("keeps every line in plain text", async (t) => {
        const received = await listenToTodo(t, "plain");
        await publish(server, "todo", LINES);
        await publish(server, "todo", AWKWARD_TEXT);
        await publish(server, "todo", { stays: "JSON" });
        assert.deepEqual(await received.take(3), [
          ["todo", LINES.replaceAll(/\r\n?/g, "\n")],
          ["todo", AWKWARD_TEXT],
          ["todo", '{"stays":"JSON"}'],
        ]);
      });

      it("fails to connect to a topic that is not declared", async (t) => {
        const options = { query: "topic=secrets", format: "json", events: [] };
        await assert.rejects(connectSse(t, server, version, options), { code: 403 });
      });
    });
  }
}
