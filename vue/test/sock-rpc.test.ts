import { createHash, randomBytes } from "node:crypto";
import { describe, expect, it, vi } from "vitest";
import { jsonRpc } from "../src/dialects/json-rpc.js";
import { callModule, endSession, http } from "../src/dialects/sock-rpc/index.js";
import { openByteSession, sockRpc, type Ticket } from "../src/dialects/sock-rpc/index.js";
import { collector, connected, failureOf, open, publish, reaches } from "./support/clients.js";
import { RECOVERING_SERVER, relayTo, SERVER } from "./support/clients.js";

/** Several times the window, so that credit must flow. */
const SIZE = 1_500_000;

describe("sessions", () => {
  it.each([
    ["without", SERVER],
    ["with", RECOVERING_SERVER],
  ])("has one before its first call and after a drop, %s recovery", async (_, url) => {
    const relay = await relayTo(url);
    const connection = open(sockRpc({ session: true }), { url: relay.url });
    expect(await connection.call("whoami")).toBe("guest");

    relay.cut();
    await reaches(connection, "reconnecting");
    relay.mend();
    expect(await connection.call("whoami")).toBe("guest");
    expect(connection.state.recovered).toBe(url === RECOVERING_SERVER);
  });

  it("keeps its topics when the session ends, and starts no other", async () => {
    const relay = await relayTo(SERVER);
    const connection = open(sockRpc({ session: true }), { url: relay.url });
    const [heard, hear] = collector();
    const onSync = vi.fn();
    await connection.subscribe("todo", hear, { onSync }).ready;

    await endSession(connection);
    await expect.poll(() => onSync).toHaveBeenCalledTimes(2);
    await publish("todo", "milk");
    await expect.poll(() => heard).toEqual(["milk"]);

    relay.cut();
    await reaches(connection, "reconnecting");
    relay.mend();
    expect(await connection.call("whoami")).toBe("");
  });

  it("is refused with a bad ticket", async () => {
    const ticket: Ticket = { userUUID: "guest", jwtTicketID: "made-up" };
    const connection = open(sockRpc({ session: () => ticket }));
    expect(await failureOf(connection.connect())).toMatchObject({ kind: "refused", code: 401 });
  });
});

describe("HTTP messages and modules", () => {
  it("reaches a route, and fails with the status of a missing one", async () => {
    const connection = open(sockRpc());
    const response = await http(connection, { path: "/hello?name=Ada" });
    expect(response).toMatchObject({ status: 200, body: { hello: "Ada" } });
    expect(response.headers["content-type"]).toContain("json");
    expect((await failureOf(http(connection, { path: "/nowhere" }))).code).toBe(404);
  });

  it("calls another namespace", async () => {
    const request = { module: "helpers", name: "getAPI", payload: {} };
    expect(await callModule(open(sockRpc()), request)).toMatchObject({ label: "helpers" });
  });

  it("says that another dialect cannot carry them", async () => {
    const failure = await failureOf(http(open(jsonRpc()), { path: "/hello" }));
    expect(failure.message).toBe("Only the sock-rpc dialect can carry this request.");
  });
});

describe("byte sessions", () => {
  it("uploads", async () => {
    const data = randomBytes(SIZE);
    const { writable, result } = openByteSession(open(sockRpc()), "upload");
    await new Blob([data]).stream().pipeTo(writable);
    const sha256 = createHash("sha256").update(data).digest("hex");
    expect(await result).toEqual({ size: SIZE, sha256 });
  });

  it("downloads no faster than it is read", async () => {
    const connection = open(sockRpc());
    const { readable, result } = openByteSession(connection, "download", { size: SIZE });
    const finished = vi.fn();
    void result.then(finished);
    await openByteSession(connection, "download", { size: 100_000 }).result;
    expect(finished).not.toHaveBeenCalled();

    const received = new Uint8Array(await new Response(readable).arrayBuffer());
    expect(received).toHaveLength(SIZE);
    expect(received.every((byte, index) => byte === index % 251)).toBe(true);
    expect(await result).toBe(SIZE);
  });

  it("cancels the task when a stream is broken off", async () => {
    const connection = await connected(sockRpc());
    const { readable, result } = openByteSession(connection, "download", { size: SIZE });
    await readable.cancel();
    expect((await failureOf(result)).kind).toBe("cancelled");
    expect(await connection.call("echo", 1)).toBe(1);
  });

  it("fails both streams when the connection drops", async () => {
    const relay = await relayTo(SERVER);
    const connection = await connected(sockRpc(), { url: relay.url });
    const { readable, writable } = openByteSession(connection, "upload");
    const writer = writable.getWriter();
    await writer.write(new Uint8Array(10));

    relay.cut();
    expect((await failureOf(readable.getReader().read())).kind).toBe("disconnected");
    expect((await failureOf(writer.write(new Uint8Array(10)))).kind).toBe("disconnected");
  });
});
