import { once } from "node:events";
import { createServer } from "node:http";
import { createAdapter } from "@socket.io/redis-adapter";
import { Emitter } from "@socket.io/redis-emitter";
import { Redis } from "ioredis";
import { Server } from "socket.io";

/** A stock Socket.IO server with the Redis adapter, and an emitter, until the test ends. */
export async function startNodePeer(test, redis, namespace, adapterOptions) {
  const links = [new Redis(redis.url), new Redis(redis.url), new Redis(redis.url)];
  const [publisher, subscriber, emitterLink] = links;
  const http = createServer().listen(0, "127.0.0.1");
  const io = new Server(http, { adapter: createAdapter(publisher, subscriber, adapterOptions) });
  const server = io.of(namespace);
  test.after(async () => {
    await io.close();
    await Promise.all(links.map((link) => link.quit()));
  });

  await once(http, "listening");
  // The answer comes after those to the adapter's subscriptions.
  await subscriber.ping();
  return {
    url: `http://127.0.0.1:${http.address().port}`,
    server,
    emitter: new Emitter(emitterLink).of(namespace),
    publisher,
  };
}
