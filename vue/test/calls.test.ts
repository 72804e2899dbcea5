import { describe, expect, it, vi } from "vitest";
import { RawFrames, type PatchbayError } from "../src/core/index.js";
import { jsonRpc } from "../src/dialects/json-rpc.js";
import { socketIo } from "../src/dialects/socket-io.js";
import { sse } from "../src/dialects/sse.js";
import { cancelledTasks, collector, connected, dialects } from "./support/clients.js";
import { failureOf, open, RECOVERING_SERVER, relayTo, SERVER } from "./support/clients.js";

const ENDLESS = { to: 1_000_000, everyMs: 5 };

describe.each(dialects())("calls over %s", (name, dialect) => {
  it("gives each call its own reply", async () => {
    const connection = open(dialect());
    const values = [{ text: "你好😀 100% a+b" }, [1, [2]], "", 0, false, null];
    expect(await Promise.all(values.map((each) => connection.call("echo", each)))).toEqual(values);
  });

  it("carries bytes, as base64 where the wire is JSON", async () => {
    const bytes = new Uint8Array([9, 0, 255, 4]).subarray(1);
    const reply = await open(dialect()).call("echo", { bytes });
    expect(reply).toEqual({ bytes: name === "socketIo" ? Buffer.from(bytes) : "AP8E" });
  });

  it("passes options beside the arguments", async () => {
    const options = { page: 2 };
    expect(await open(dialect()).callWith("options", { options })).toEqual(options);
  });

  it("fails with the server's code, the same on every dialect", async () => {
    const connection = open(dialect());
    expect(await failureOf(connection.call("fail"))).toMatchObject({
      kind: "refused",
      code: 400,
      message: "not today",
    });
    expect((await failureOf(connection.call("nothing"))).code).toBe(404);
    expect((await failureOf(connection.call("count", "words"))).code).toBe(400);
    expect((await failureOf(connection.call("crash"))).code).toBe(500);
  });

  it("emits several arguments, and tells of an emit's failure", async () => {
    const connection = open(dialect());
    const [news, onNews] = collector();
    const [errors, onError] = collector<PatchbayError>();
    connection.on("news", onNews);
    connection.onError(onError);
    await connection.subscribe("feed:shouts").ready;

    connection.emit("shout", "feed:shouts", { n: 1 });
    connection.emit("fail");
    await expect.poll(() => news).toEqual([{ n: 1 }]);
    await expect.poll(() => errors.map(({ message }) => message)).toEqual(["not today"]);
  });

  it("times out", async () => {
    // Not a slow task: it might end first, and its cancellation might count in the next test.
    const relay = await relayTo(SERVER);
    const connection = await connected(dialect(), { url: relay.url });
    relay.mute();
    const unanswered = connection.callWith("echo", { timeout: 30 }, 1);
    expect(await failureOf(unanswered)).toMatchObject({ kind: "timeout", code: 408 });
  });

  it("cancels a task on the server", async () => {
    const connection = await connected(dialect());
    const before = await cancelledTasks();
    const canceller = new AbortController();
    const onProgress = vi.fn();
    const task = connection.callWith("count", { signal: canceller.signal, onProgress }, ENDLESS);
    if (name === "sse") {
      // There is no progress to show that it has begun, but a later task has run to its end.
      await connection.call("count", { to: 5, everyMs: 50 });
    } else {
      await expect.poll(() => onProgress).toHaveBeenCalled();
    }

    canceller.abort();
    expect(await failureOf(task)).toMatchObject({ kind: "cancelled", code: 499 });
    await expect.poll(cancelledTasks).toBe(before + 1);
  });

  it("refuses an oversized message before sending it, and stays connected (F24)", async () => {
    const connection = await connected(dialect());
    const [states, onState] = collector();
    connection.onState(onState);

    const failure = await failureOf(connection.call("echo", "é".repeat(500_000)));
    expect(failure).toMatchObject({ kind: "too-large", code: 413 });
    expect(failure.message).toContain("the limit is 1000000");
    expect(await connection.call("echo", "é".repeat(499_900))).toHaveLength(499_900);
    expect(states).toEqual([]);
  });

  it("fails a call that cannot be written, and no other", async () => {
    const connection = open(dialect());
    const [unwritable, sound] = [connection.call("echo", 1n), connection.call("echo", 1)];
    expect((await failureOf(unwritable)).kind).toBe("invalid");
    expect(await sound).toBe(1);
  });
});

describe.each(dialects("sse"))("progress over %s", (_, dialect) => {
  it.each([
    ["without", SERVER],
    ["with", RECOVERING_SERVER],
  ])("comes in order and before the reply, %s recovery", async (_, url) => {
    const [steps, onProgress] = collector();
    const connection = open(dialect(), { url });
    expect(await connection.callWith("count", { onProgress }, { to: 3 })).toBe("done");
    expect(steps).toEqual([1, 2, 3]);
  });
});

describe.each(dialects("sse", "jsonRpc"))("raw frames over %s", (_, dialect) => {
  it("reach their handlers, whose replies come back bare", async () => {
    const connection = open(dialect(), { namespace: "/helpers" });
    const [frames, onFrame] = collector();
    connection.onAny((event, [frame]) => {
      onFrame([event, frame]);
    });
    connection.send("hello");
    connection.send({ nameless: 1 });
    await expect
      .poll(() => frames)
      .toEqual([
        [RawFrames.TEXT, "HELLO"],
        [RawFrames.JSON, { nameless: 1 }],
      ]);
  });
});

describe.each(dialects("sse", "sockRpc", "jsonEvents"))("questions over %s", (_, dialect) => {
  it("answers with what the newest answerer resolves to", async () => {
    const connection = open(dialect());
    const ask = () => connection.call("ask", { value: 20, timeoutMs: 10_000 });
    connection.answer("question", (value: number) => value + 1);
    const stop = connection.answer("question", (value: number) => Promise.resolve(value * 2));
    expect(await ask()).toEqual({ answer: 40 });
    stop();
    expect(await ask()).toEqual({ answer: 21 });
  });
});

describe("limits", () => {
  it("sends a message of exactly the limit, and not one byte more (F24)", async () => {
    const frame = { jsonrpc: "2.0", id: 1, method: "echo", params: [""] };
    const room = 1_000_000 - JSON.stringify(frame).length;
    const connection = await connected(jsonRpc());
    expect(await connection.call("echo", "x".repeat(room))).toHaveLength(room);
    expect((await failureOf(connection.call("echo", "x".repeat(room + 1)))).kind).toBe("too-large");
  });

  it("counts bytes as base64 when Socket.IO polls", async () => {
    const connection = await connected(socketIo({ transports: ["polling"] }));
    const failure = await failureOf(connection.call("echo", new Uint8Array(800_000)));
    expect(failure.kind).toBe("too-large");
    expect(await connection.call("echo", new Uint8Array(700_000))).toHaveLength(700_000);
  });

  it("lets progress put the time-out off, and cancels the task when it does strike", async () => {
    const connection = await connected(jsonRpc());
    const before = await cancelledTasks();
    let onProgress: () => void = () => undefined;
    const progress = () => new Promise<void>((resolve) => (onProgress = resolve));
    const settled = vi.fn();
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    try {
      const options = {
        timeout: 1000,
        onProgress: () => {
          onProgress();
        },
      };
      connection.callWith("count", options, ENDLESS).catch(settled);
      for (let round = 0; round < 3; round++) {
        await progress();
        vi.advanceTimersByTime(900);
      }
      await progress();
      expect(settled).not.toHaveBeenCalled();
      vi.advanceTimersByTime(1000);
    } finally {
      vi.useRealTimers();
    }
    await expect.poll(cancelledTasks).toBe(before + 1);
    expect(settled).toHaveBeenCalledWith(expect.objectContaining({ kind: "timeout" }));
  });

  it("says that SSE has no raw frames", async () => {
    const connection = await connected(sse());
    const [errors, onError] = collector<PatchbayError>();
    connection.onError(onError);
    connection.send("hello");
    await expect.poll(() => errors[0]?.message).toMatch(/cannot carry a raw frame/);
  });
});
