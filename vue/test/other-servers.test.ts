import { describe, expect, it, vi } from "vitest";
import { WebSocketServer, type WebSocket } from "ws";
import type { PatchbayError } from "../src/core/index.js";
import type { Fields } from "../src/core/values.js";
import { eventStreamReader, type Block } from "../src/dialects/event-stream.js";
import { jsonEvents } from "../src/dialects/json-events.js";
import { jsonRpc } from "../src/dialects/json-rpc.js";
import { sockRpc } from "../src/dialects/sock-rpc/index.js";
import { socketIo } from "../src/dialects/socket-io.js";
import { sse } from "../src/dialects/sse.js";
import { collector, connected, failureOf, open, reaches, relayTo } from "./support/clients.js";
import { httpServer, nodeServer, type Ack } from "./support/node-server.js";

describe("Node's Socket.IO server", () => {
  it("gets plain emits with an ack, whatever the call's options", async () => {
    const [io, url] = await nodeServer();
    const [events, onEvent] = collector();
    io.on("connection", (socket) => {
      socket.onAny(onEvent);
      socket.on("add", (a: number, b: number, ack: Ack) => {
        ack(a + b);
      });
    });
    const connection = open(socketIo(), { url });
    const canceller = new AbortController();
    const extras = { signal: canceller.signal, onProgress: vi.fn(), options: {}, retries: 1 };
    expect(await connection.call("add", 1, 2)).toBe(3);
    expect(await connection.callWith("add", extras, 3, 4)).toBe(7);

    const unanswered = connection.callWith("silence", extras);
    canceller.abort();
    expect((await failureOf(unanswered)).kind).toBe("cancelled");
    await connection.call("add", 0, 0);
    expect(events).toEqual(["add", "add", "silence", "add"]);
  });

  it("asks questions, and takes subscriptions in wsem's way, which has no ack", async () => {
    const [io, url] = await nodeServer();
    io.on("connection", (socket) => {
      socket.on("wsem:register", (topic: string) => socket.emit(topic, "milk", "eggs"));
    });
    const connection = open(socketIo(), { url });
    const listener = vi.fn();
    connection.answer("double", (value: number) => value * 2);
    await connection.subscribe("todo", listener).ready;

    await expect.poll(() => listener.mock.calls).toEqual([["milk", "eggs"]]);
    expect(await io.timeout(10_000).emitWithAck("double", 21)).toEqual([42]);
  });

  it("gets the token and auth, and its refusal and its disconnect are final", async () => {
    const [io, url] = await nodeServer();
    io.use(({ handshake: { auth, query } }, next) => {
      const isKnown = auth.token === "t" && auth.team === "red" && query.v === "2";
      next(isKnown ? undefined : Object.assign(new Error("who?"), { data: { try: "t" } }));
    });
    const stranger = await failureOf(open(socketIo(), { url }).connect());
    expect(stranger).toMatchObject({ kind: "refused", message: "who?", parameters: { try: "t" } });

    const dialect = socketIo({ auth: { team: "red" } });
    const member = await connected(dialect, { url, token: "t", query: { v: "2" } });
    io.disconnectSockets();
    await reaches(member, "disconnected");
  });

  it("is held to the size limit that it announces (F24)", async () => {
    const [, url] = await nodeServer({ maxHttpBufferSize: 500 });
    const connection = await connected(socketIo(), { url });
    const failure = await failureOf(connection.call("echo", "x".repeat(500)));
    expect(failure.message).toContain("the limit is 500");
  });

  it("resumes after a drop, is sent no call twice, and is not resumed after connect()", async () => {
    // A client that resumes by long polling can be cut between two polls, which no server notices.
    const [io, target] = await nodeServer({
      connectionStateRecovery: {},
      transports: ["websocket"],
    });
    const relay = await relayTo(target);
    const pay = vi.fn();
    io.on("connection", (socket) => socket.on("pay", pay));
    const connection = await connected(socketIo(), { url: relay.url });
    const [heard, hear] = collector();
    connection.on("news", hear);
    const payment = failureOf(connection.callWith("pay", { retries: 3 }));
    io.emit("news", 1);
    await expect.poll(() => [heard, pay.mock.calls.length]).toEqual([[1], 1]);

    const drop = async () => {
      relay.cut();
      await expect.poll(() => io.sockets.sockets.size).toBe(0);
      await reaches(connection, "reconnecting");
    };
    await drop();
    io.emit("news", 2);
    relay.mend();
    await reaches(connection, "connected");
    expect(connection.state.recovered).toBe(true);
    expect(heard).toEqual([1, 2]);
    expect((await payment).kind).toBe("disconnected");

    await drop();
    relay.mend();
    await connection.connect({ token: "someone else" });
    expect(connection.state.recovered).toBe(false);
  });
});

describe("plain WebSocket servers", () => {
  async function answering(answer: (frame: Fields) => object | undefined) {
    const [server, url] = await httpServer();
    const frames: Fields[] = [];
    const sockets: WebSocket[] = [];
    const paths: unknown[] = [];
    new WebSocketServer({ server }).on("connection", (socket, request) => {
      sockets.push(socket);
      paths.push(request.url);
      socket.on("message", (data: Buffer) => {
        frames.push(JSON.parse(String(data)) as Fields);
        const reply = answer(frames.at(-1) ?? {});
        if (reply) {
          socket.send(JSON.stringify(reply));
        }
      });
    });
    return { url, frames, sockets, paths };
  }

  it("JSON events: offers subprotocols, and matches a reply by its name", async () => {
    const { url, frames, sockets, paths } = await answering(({ type }) => ({ type, data: "ok" }));
    const dialect = jsonEvents({ plain: true, path: "/", nameKey: "type", protocols: "chat.v1" });
    const connection = open(dialect, { url });
    const [heard, hear] = collector();
    connection.onAny((event, [data]) => {
      hear([event, data]);
    });
    expect(await connection.call("trigger", 5, 10)).toBe("ok");
    expect(frames).toEqual([{ type: "trigger", arguments: [5, 10] }]);
    expect([paths[0], sockets[0]?.protocol]).toEqual(["/", "chat.v1"]);

    sockets[0]?.send('{"type": "moved", "x": 1}');
    sockets[0]?.send(new Uint8Array([7]));
    await expect
      .poll(() => heard)
      .toEqual([
        ["moved", { x: 1 }],
        ["$binary", new Uint8Array([7])],
      ]);
  });

  it("JSON-RPC: sends only what the specification has", async () => {
    const { url, frames, sockets } = await answering(({ id, method }) =>
      method && id ? { jsonrpc: "2.0", id, result: "0xabc" } : undefined,
    );
    const connection = open(jsonRpc({ plain: true, namedParams: true }), { url });
    connection.emit("seen");
    expect(await connection.callWith("reg", { retries: 1 }, { name: "a" })).toBe("0xabc");
    sockets[0]?.send('{"jsonrpc": "2.0", "id": "q", "method": "unheard-of"}');

    await expect
      .poll(() => frames)
      .toEqual([
        { jsonrpc: "2.0", method: "seen", params: [] },
        { jsonrpc: "2.0", id: 2, method: "reg", params: { name: "a" } },
        { jsonrpc: "2.0", id: "q", error: { code: -32601, message: "Method not found" } },
      ]);
  });

  it("sock-rpc: needs no hello, and sends its session's key", async () => {
    const { url } = await answering(({ messageType, id, seshKey }) => ({
      messageType,
      id,
      statusCode: 200,
      seshKey: "K",
      payload: { response: seshKey },
    }));
    const session = () => ({ userUUID: "u", jwtTicketID: "t" });
    expect(await open(sockRpc({ plain: true, session }), { url }).call("key")).toBe("K");
  });

  it.each([
    [4000, "disconnected"],
    [4403, "disconnected"],
    [4503, "reconnecting"],
    [1012, "reconnecting"],
  ])("close code %i leaves the client %s", async (code, status) => {
    const { url, sockets } = await answering(() => undefined);
    const connection = await connected(jsonEvents({ plain: true }), { url });
    const next = new Promise((resolve) => connection.onState(resolve));
    sockets[0]?.close(code, "because");
    expect(await next).toMatchObject({ status });
  });
});

describe("plain event streams", () => {
  async function streaming(text: string, type = "text/event-stream") {
    const [, url] = await httpServer((_request, response) => {
      response.writeHead(200, { "Content-Type": type }).write(text);
    });
    return url;
  }

  it("gives text as it is in the plain format, and an error for it in JSON", async () => {
    const url = await streaming("data: two\ndata: lines\n\nevent: n\ndata: 1\n\n");
    const [plain, json] = [open(sse({ format: "plain" }), { url }), open(sse(), { url })];
    const [heard, hear] = collector();
    const [errors, onError] = collector<PatchbayError>();
    plain.on("message", hear);
    json.on("n", hear);
    json.onError(onError);
    await expect.poll(() => new Set(heard)).toEqual(new Set(["two\nlines", 1]));
    expect(errors[0]?.message).toBe("The data of the event 'message' is not JSON.");
  });

  it("refuses a response that is no event stream", async () => {
    const url = await streaming("<html>", "text/html");
    const failure = await failureOf(open(sse(), { url }).connect());
    expect(failure.message).toBe("/events is not an event stream.");
  });

  it("does not take a finished response for a connection", async () => {
    const [, url] = await httpServer((_request, response) => {
      response.setHeader("Content-Type", "text/event-stream").end(": busy\n\n");
    });
    const connection = open(sse(), { url, reconnect: { delay: 1, attempts: 2 } });
    expect((await failureOf(connection.connect())).message).toBe("The event stream ended.");
  });

  it("replaces a stream that has fallen silent", async () => {
    const connection = open(sse({ silence: 50 }), { url: await streaming(":\n\n") });
    const [reasons, note] = collector();
    connection.onState(({ error }) => {
      note(error?.message);
    });
    await expect.poll(() => reasons).toContain("The event stream fell silent.");
  });

  it("sends cookies to another origin only when asked", async () => {
    const url = await streaming(":\n\n");
    const requests = vi.spyOn(globalThis, "fetch");
    await connected(sse(), { url });
    await connected(sse(), { url, withCredentials: true });
    const modes = requests.mock.calls.map(([, request]) => request?.credentials);
    expect(modes).toEqual(["same-origin", "include"]);
  });

  it("reads the same blocks wherever the chunks are cut", () => {
    const text = "id: 1\r\n\r\n: note\revent: a\ndata:x\r\ndata\ndata:  y: z\n\n";
    for (let cut = 1; cut < text.length; cut++) {
      const [blocks, onBlock] = collector<Block>();
      [text.slice(0, cut), text.slice(cut)].forEach(eventStreamReader(onBlock));
      expect(blocks).toEqual([
        { event: "message", id: "1" },
        { event: "a", data: "x\n\n y: z" },
      ]);
    }
  });
});
