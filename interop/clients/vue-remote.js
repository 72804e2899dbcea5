import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { Inbox } from "../support/inbox.js";
import { newVue2, VueRemote } from "./support/libraries.js";

/** A component whose `remote` option collects the named events. It connects at its first emit. */
export function createRemoteComponent(test, server, events) {
  // The plugin prints its whole socket when it connects.
  test.mock.method(console, "log", () => {});
  const { hostname, port } = new URL(server.url);
  const Vue = newVue2().use(VueRemote, { host: hostname, port, endpoint: "ws" });
  test.after(() => Vue.Remote.disconnect());

  const frames = new Inbox(`vue-remote's events ${events}`);
  const remote = Object.fromEntries(events.map((event) => [event, (frame) => frames.put(frame)]));
  const component = new Vue({ remote });
  return { remote: component.$remote, frames };
}

export function describeVueRemote(server) {
  describe("vue-remote", () => {
    it("calls with a scalar and with an object", async (t) => {
      const { remote, frames } = createRemoteComponent(t, server, ["echo"]);
      remote.$emit("echo", 5);
      remote.$emit("echo", { data: 5, id: 10 });
      assert.deepEqual(await frames.take(2), [
        { identifier: "echo", data: 5 },
        { identifier: "echo", data: { data: 5, id: 10 } },
      ]);
    });

    it("gets a refusal as applicationError", async (t) => {
      const { remote, frames } = createRemoteComponent(t, server, ["applicationError"]);
      remote.$emit("fail", {});
      assert.equal((await frames.next()).data.message, "not today");
    });

    it("is told when it has dropped an event's name, and carries on", async (t) => {
      const { remote, frames } = createRemoteComponent(t, server, ["applicationError", "echo"]);
      remote.$emit("echo", 5, 10, 15);
      remote.$emit("echo");
      for (const frame of await frames.take(2)) {
        assert.equal(frame.identifier, "applicationError");
        assert.match(frame.data.message, /identifier/);
      }
      remote.$emit("echo", "still here");
      assert.deepEqual(await frames.next(), { identifier: "echo", data: "still here" });
    });
  });
}
