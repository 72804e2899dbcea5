import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { useServer } from "../support/server.js";
import { assertEventually } from "../support/wait.js";
import { BYSTANDER, connect, describeEachVariant } from "./support/client.js";
import { range } from "./support/samples.js";

const SHORT = { to: 3, everyMs: 1 };
const ENDLESS = { to: 1_000_000, everyMs: 10 };

describe("tasks", () => {
  const server = useServer("reference");

  /** Returns a check that exactly one more task has been cancelled on the server. */
  async function watchCancellations(t) {
    const observer = await connect(t, server, BYSTANDER);
    const count = async () => (await observer.call("stats")).cancelled;
    const before = await count();
    return () => assertEventually(count, before + 1);
  }

  describeEachVariant((variant) => {
    it("gives a plain call the reply and no progress", async (t) => {
      const client = await connect(t, server, variant);
      const progress = client.listen("patchbay:progress");
      assert.equal(await client.call("count", SHORT), "done");
      assert.deepEqual(progress.unread, []);
    });

    it("reports each call's progress under its id, ahead of the reply", async (t) => {
      const client = await connect(t, server, variant);
      const progress = client.listen("patchbay:progress");
      const countTo = async (id, to) => {
        const reply = await client.call("patchbay:call", { id, event: "count" }, { ...SHORT, to });
        const own = progress.unread.filter((report) => report.id === id);
        return [...own.map((report) => report.value), reply];
      };
      assert.deepEqual(await Promise.all([countTo("a", 3), countTo("b", 5)]), [
        [...range(1, 3), "done"],
        [...range(1, 5), "done"],
      ]);
    });

    it("serves other calls while a task runs, and cancels it on request", async (t) => {
      const assertOneCancelled = await watchCancellations(t);
      const client = await connect(t, server, variant);
      const progress = client.listen("patchbay:progress");
      const reply = client.call("patchbay:call", { id: "long", event: "count" }, ENDLESS);
      assert.deepEqual(await progress.next(), { id: "long", value: 1 });
      assert.equal(await client.call("echo", "meanwhile"), "meanwhile");

      client.emit("patchbay:cancel", { id: "long" });
      assert.equal((await reply).code, 499);
      await assertOneCancelled();
    });

    it("ignores the cancellation of a task that has finished", async (t) => {
      const client = await connect(t, server, variant);
      const errors = client.listen("applicationError");
      const header = { id: "short", event: "count" };
      assert.equal(await client.call("patchbay:call", header, SHORT), "done");

      client.emit("patchbay:cancel", { id: "short" });
      assert.equal(await client.call("patchbay:call", header, SHORT), "done");
      assert.deepEqual(errors.unread, []);
    });

    it("cancels a task whose caller disconnects", async (t) => {
      const assertOneCancelled = await watchCancellations(t);
      const client = await connect(t, server, variant);
      const progress = client.listen("patchbay:progress");
      client.emit("patchbay:call", { id: "long", event: "count" }, ENDLESS, () => {});
      await progress.next();

      client.socket.close();
      await assertOneCancelled();
    });
  });
});
