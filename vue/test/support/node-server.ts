import { once } from "node:events";
import { createServer, type RequestListener, type Server as HttpServer } from "node:http";
import type { AddressInfo } from "node:net";
import { Server, type ServerOptions } from "socket.io";
import { onTestFinished } from "vitest";

/** An HTTP server on loopback that ends with the test. */
export async function httpServer(listener?: RequestListener): Promise<[HttpServer, string]> {
  const server = createServer(listener);
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close().closeAllConnections();
  });
  return [server, `http://127.0.0.1:${(server.address() as AddressInfo).port}`];
}

/** The real Socket.IO server for Node. */
export async function nodeServer(options?: Partial<ServerOptions>): Promise<[Server, string]> {
  const [http, url] = await httpServer();
  const io = new Server(http, options);
  onTestFinished(() => {
    io.engine.close();
  });
  return [io, url];
}

export type Ack = (...values: unknown[]) => void;
