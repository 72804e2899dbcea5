import { describe, expect, it, vi } from "vitest";
import type { ConnectionState, PatchbayError } from "../src/core/index.js";
import { backoff } from "../src/core/options.js";
import { jsonEvents } from "../src/dialects/json-events.js";
import { jsonRpc } from "../src/dialects/json-rpc.js";
import { sockRpc } from "../src/dialects/sock-rpc/index.js";
import { socketIo } from "../src/dialects/socket-io.js";
import { sse } from "../src/dialects/sse.js";
import { collector, connected, dialects, failureOf, open, publish } from "./support/clients.js";
import { QUICKLY, reaches, relayTo, SERVER } from "./support/clients.js";
import { httpServer } from "./support/node-server.js";

describe.each(dialects())("the connection over %s", (_, dialect) => {
  it("is let in by its token, and takes a refusal as final", async () => {
    const namespace = "/private";
    expect(await open(dialect(), { namespace, token: "secret" }).call("echo", 1)).toBe(1);

    const stranger = open(dialect(), { namespace, token: "wrong" });
    const waiting = failureOf(stranger.call("echo", 1));
    expect(await failureOf(stranger.connect())).toMatchObject({ kind: "refused", code: 401 });
    expect((await waiting).code).toBe(401);
    expect(stranger.state).toMatchObject({ status: "disconnected", error: { code: 401 } });
  });

  it("comes back with a new token, its topics and its queue, and tells of the gap", async () => {
    const relay = await relayTo(SERVER);
    const token = vi.fn(() => Promise.resolve("t"));
    const connection = open(dialect(), { url: relay.url, token });
    const [heard, hear] = collector();
    const [onGap, onSync] = [vi.fn(), vi.fn()];
    connection.onGap(onGap);
    await connection.subscribe("todo", hear, { onSync }).ready;
    const inFlight = failureOf(connection.call("count", { to: 1_000_000, everyMs: 5 }));
    await connection.call("echo", 0);

    relay.cut();
    expect((await inFlight).kind).toBe("disconnected");
    await expect.poll(() => token.mock.calls.length).toBeGreaterThan(2);
    const draft = { topic: "todo", data: ["queued"] };
    const queued = connection.call("publish", draft);
    draft.data.push("changed later");
    relay.mend();

    await queued;
    await expect.poll(() => heard).toEqual([["queued"]]);
    await expect.poll(() => onGap).toHaveBeenCalledOnce();
    expect(onSync).toHaveBeenCalledTimes(2);
    expect(connection.state).toMatchObject({ status: "connected", recovered: false });
  });
});

describe.each(dialects("sse"))("reopening over %s", (_, dialect) => {
  it("has one socket after reopening during back-off, and none after a final close (F26)", async () => {
    const relay = await relayTo(SERVER);
    const token = vi.fn(() => "t");
    const reconnect = { delay: 60_000, maxDelay: 60_000 };
    const connection = await connected(dialect(), { url: relay.url, token, reconnect });

    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    try {
      const backingOff = () => new Promise((resolve) => connection.onState(resolve));
      relay.cut();
      await backingOff();
      relay.mend();
      connection.disconnect();
      await connection.connect();
      expect([connection.state.status, relay.open]).toEqual(["connected", 1]);
      relay.cut();
      await backingOff();
      connection.disconnect();
      // Either wait, had it survived, would now make an attempt and ask for a token.
      await vi.advanceTimersByTimeAsync(120_000);
    } finally {
      vi.useRealTimers();
    }
    expect(token).toHaveBeenCalledTimes(2);
    expect(connection.state.status).toBe("disconnected");
    expect(relay.open).toBe(0);
  });

  it("stays open when the old socket's close comes late (F26)", async () => {
    const relay = await relayTo(SERVER);
    const connection = await connected(dialect(), { url: relay.url });
    const deliverOldClose = relay.hold();
    connection.disconnect();
    await connection.connect();
    const [states, onState] = collector();
    connection.onState(onState);

    deliverOldClose();
    await expect.poll(() => relay.open).toBe(1);
    expect(await connection.call("echo", 1)).toBe(1);
    expect(states).toEqual([]);
    expect(relay.accepted).toBe(2);
  });
});

describe.each(Object.entries({ sockRpc, jsonEvents, jsonRpc }))(
  "the heartbeat over %s",
  (_, makeDialect) => {
    it("keeps a quiet link, and replaces a dead one", async () => {
      const relay = await relayTo(SERVER);
      const dialect = makeDialect({ heartbeat: 1000 });
      vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
      try {
        const connection = await connected(dialect, { url: relay.url });
        const anything = vi.fn();
        connection.onAny(anything);
        connection.onError(anything);
        vi.advanceTimersByTime(1000);
        await connection.call("echo", "after the ping's answer");
        vi.advanceTimersByTime(999);
        expect(connection.state.status).toBe("connected");
        expect(anything).not.toHaveBeenCalled();

        relay.hold();
        vi.advanceTimersByTime(1001);
        expect(connection.state.error?.message).toBe("The server stopped answering.");
        vi.advanceTimersByTime(QUICKLY.delay);
        expect(await connection.call("echo", 1)).toBe(1);
      } finally {
        vi.useRealTimers();
      }
    });
  },
);

describe("the connection", () => {
  it("waits for connect() when it is manual, and takes no calls after disconnect()", async () => {
    const connection = open(jsonRpc(), { autoConnect: false });
    const [statuses, onStatus] = collector();
    connection.onState(({ status }) => {
      onStatus(status);
    });
    const early = connection.call("echo", 1);
    expect(connection.state.status).toBe("idle");

    await connection.connect();
    expect(await early).toBe(1);
    connection.disconnect();
    expect((await failureOf(connection.call("echo", 2))).kind).toBe("disconnected");
    expect((await failureOf(connection.subscribe("todo").ready)).kind).toBe("disconnected");
    expect(statuses).toEqual(["connecting", "connected", "disconnected"]);
  });

  it("keeps its listeners and topics when it changes dialect", async () => {
    const connection = open(socketIo());
    const [heard, hear] = collector();
    const onSync = vi.fn();
    await connection.subscribe("todo", hear, { onSync }).ready;
    await connection.connect({ dialect: sse() });
    await expect.poll(() => onSync).toHaveBeenCalledTimes(2);
    await publish("todo", "milk");
    await expect.poll(() => heard).toEqual(["milk"]);
  });

  it("does not retry a call as another user", async () => {
    const connection = await connected(jsonRpc());
    const call = failureOf(connection.callWith("echo", { retries: 1 }, 1));
    await connection.connect({ token: "someone else" });
    expect((await call).message).toBe("The connection was replaced.");
  });

  it("tells its states in order, also when a listener disconnects", async () => {
    const connection = open(jsonRpc());
    const [states, onState] = collector<ConnectionState>();
    connection.onState(() => {
      connection.disconnect();
    });
    connection.onState(onState);
    await reaches(connection, "disconnected");
    expect(states.map(({ status }) => status)).toEqual(["connected", "disconnected"]);
  });

  it("gives up after its attempts, and fails what waited", async () => {
    const relay = await relayTo(SERVER);
    const reconnect = { ...QUICKLY, attempts: 3 };
    const connection = await connected(jsonRpc(), { url: relay.url, reconnect });
    const [states, onState] = collector<ConnectionState>();
    let waiting: Promise<PatchbayError> | undefined;
    connection.onState(onState);
    connection.onState(() => (waiting ??= failureOf(connection.call("echo", 1))));

    relay.cut();
    await reaches(connection, "disconnected");
    expect(states.map(({ attempt }) => attempt)).toEqual([1, 2, 3, 0]);
    expect(relay.accepted).toBe(4);
    expect((await waiting)?.kind).toBe("disconnected");
  });

  it("doubles its wait up to a cap, less a random share", () => {
    const reconnect = { delay: 100, maxDelay: 500, jitter: 0.5 };
    const waits = () => [1, 2, 3, 4, 5000].map((attempt) => backoff(reconnect, attempt));
    const random = vi.spyOn(Math, "random").mockReturnValue(0);
    expect(waits()).toEqual([100, 200, 400, 500, 500]);
    random.mockReturnValue(1);
    expect(waits()).toEqual([50, 100, 200, 250, 250]);
    expect(backoff(false, 1)).toBeUndefined();
  });

  it("bounds its queue, and never sends what timed out in it", async () => {
    const connection = open(jsonRpc(), { autoConnect: false, offlineQueue: 2 });
    const [heard, hear] = collector();
    const post = (data: string, timeout?: number) =>
      connection.callWith("publish", { timeout }, { topic: "todo", data });
    connection.subscribe("todo", hear);
    const [stale, kept, extra] = [post("stale", 1), post("kept"), post("extra")];
    const failures = await Promise.all([failureOf(stale), failureOf(extra)]);
    expect(failures.map(({ kind }) => kind)).toEqual(["timeout", "queue-full"]);

    await connection.connect();
    await kept;
    await expect.poll(() => heard).toEqual(["kept"]);
  });

  it("tries again when the token provider fails", async () => {
    const token = vi.fn(() => Promise.resolve("secret")).mockRejectedValueOnce(new Error("busy"));
    expect(await open(jsonRpc(), { namespace: "/private", token }).call("echo", 1)).toBe(1);
    expect(token).toHaveBeenCalledTimes(2);
  });

  it("gives an attempt only so long", async () => {
    const [, url] = await httpServer(() => undefined);
    const connection = open(sse(), { url, connectTimeout: 20, reconnect: false });
    expect((await failureOf(connection.connect())).kind).toBe("timeout");
  });

  it("puts the namespaces of one Socket.IO server on one socket", async () => {
    const relay = await relayTo(SERVER);
    const dialect = socketIo();
    const root = await connected(dialect, { url: relay.url });
    const guarded = open(dialect, { url: relay.url, namespace: "/private", token: "secret" });
    expect(await guarded.call("echo", 1)).toBe(1);
    expect(relay.accepted).toBe(1);

    const twin = await connected(dialect, { url: relay.url });
    expect(twin.state.id).not.toBe(root.state.id);
    root.disconnect();
    expect(await Promise.all([guarded.call("echo", 2), twin.call("echo", 3)])).toEqual([2, 3]);
  });
});
