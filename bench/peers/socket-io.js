// What the benchmark needs of the reference app, on Socket.IO. Node and Bun both run this file.
import http from "node:http";
import { parseArgs } from "node:util";
import { Server } from "socket.io";

const HOST = "127.0.0.1";
const flags = parseArgs({
  options: { port: { type: "string" }, redis: { type: "string" } },
}).values;
const server = new Server();

function declareHandlers(client) {
  client.on("join", async (room, reply) => {
    await client.join(room);
    reply(true);
  });
  client.on("echo", (payload, reply) => reply(payload));
  client.on("shout", (room, payload) => server.to(room).emit("news", payload));
}

async function joinCluster(url) {
  const { createAdapter } = await import("@socket.io/redis-adapter");
  const { Redis } = await import("ioredis");
  server.adapter(createAdapter(new Redis(url), new Redis(url)));
}

async function listenOnBun(port) {
  const { Server: Engine } = await import("@socket.io/bun-engine");
  const engine = new Engine({ path: "/socket.io/" });
  server.bind(engine);
  globalThis.Bun.serve({ ...engine.handler(), port, hostname: HOST });
}

function listenOnNode(port) {
  const listener = http.createServer();
  server.attach(listener);
  listener.listen(port, HOST);
}

server.on("connection", declareHandlers);
if (flags.redis) {
  await joinCluster(flags.redis);
}
await ("bun" in process.versions ? listenOnBun : listenOnNode)(Number(flags.port));
