import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { useServer } from "../support/server.js";
import { assertEventually, PATIENCE_MS } from "../support/wait.js";
import { connect, describeEachVariant } from "./support/client.js";

describe("calls", () => {
  const server = useServer("reference");

  describeEachVariant((variant) => {
    it("awaits the client's answer to a question", async (t) => {
      const client = await connect(t, server, variant);
      client.socket.on("question", (value, answer) => answer({ doubled: value * 2 }));
      const reply = await client.call("ask", { value: 21, timeoutMs: PATIENCE_MS });
      assert.deepEqual(reply, { answer: { doubled: 42 } });
    });

    it("carries bytes in a question and in its answer", async (t) => {
      const client = await connect(t, server, variant);
      client.socket.on("question", (bytes, answer) => answer(Buffer.from(bytes).reverse()));
      const value = Buffer.from([4, 5, 6]);
      const reply = await client.call("ask", { value, timeoutMs: PATIENCE_MS });
      assert.deepEqual(reply, { answer: Buffer.from([6, 5, 4]) });
    });

    it("times out an unanswered question and ignores the late answer", async (t) => {
      const client = await connect(t, server, variant);
      const answerers = [];
      client.socket.on("question", (value, answer) => answerers.push(answer));
      assert.deepEqual(await client.call("ask", { value: 1, timeoutMs: 20 }), { timedOut: true });
      assert.equal(answerers.length, 1);

      answerers[0]("too late");
      assert.equal(await client.call("echo", "still here"), "still here");
    });

    it("reports a refusal in the ack", async (t) => {
      const client = await connect(t, server, variant);
      assert.deepEqual(await client.call("fail"), {
        emitError: "not today",
        evt: "fail",
        code: 400,
      });
    });

    it("reports a refusal as an event when there is no ack", async (t) => {
      const client = await connect(t, server, variant);
      const errors = client.listen("applicationError");
      client.emit("fail");
      const error = await errors.next();
      assert.equal(error.message, "not today");
      assert.deepEqual(Object.keys(error).sort(), ["message", "parameters"]);
    });

    it("logs the detail of a crash and keeps it from the caller", async (t) => {
      const client = await connect(t, server, variant);
      const errors = client.listen("applicationError");
      const logStart = server.log.length;
      const failure = await client.call("crash");
      client.emit("crash");

      assert.equal(failure.code, 500);
      assert.equal(failure.evt, "crash");
      assert.doesNotMatch(JSON.stringify([failure, await errors.next()]), /secret detail/);
      await assertEventually(() => server.log.includes("secret detail", logStart), true);
      assert.equal(await client.call("echo", "still here"), "still here");
    });

    it("answers an unknown event with an error", async (t) => {
      const client = await connect(t, server, variant);
      const failure = await client.call("no-such-event", 1);
      assert.equal(failure.code, 404);
      assert.equal(failure.evt, "no-such-event");
    });

    it("names the field of a wrong payload and what was expected", async (t) => {
      const client = await connect(t, server, variant);
      const failure = await client.call("count", { to: 3, everyMs: "soon" });
      assert.equal(failure.code, 400);
      assert.match(failure.emitError, /everyMs/);
      assert.match(failure.emitError, /number|integer/);
    });

    it("refuses a call whose argument is missing", async (t) => {
      const client = await connect(t, server, variant);
      const failure = await client.call("join");
      assert.equal(failure.code, 400);
      assert.equal(failure.evt, "join");
    });
  });
});
