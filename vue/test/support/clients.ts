import { expect, inject, onTestFinished } from "vitest";
import { WebSocket } from "ws";
import { Relay } from "../../../interop/support/relay.js";
import type { Message } from "../../src/core/dialect.js";
import { createConnection, PatchbayError } from "../../src/core/index.js";
import type { Connection, ConnectionOptions, Dialect, Status } from "../../src/core/index.js";
import { jsonEvents } from "../../src/dialects/json-events.js";
import { jsonRpc } from "../../src/dialects/json-rpc.js";
import { sockRpc } from "../../src/dialects/sock-rpc/index.js";
import { socketIo } from "../../src/dialects/socket-io.js";
import { sse } from "../../src/dialects/sse.js";

// Node 20 has none.
Object.assign(globalThis, { WebSocket });

export const SERVER = inject("server");
export const RECOVERING_SERVER = inject("recoveringServer");
export const QUICKLY = { delay: 5, maxDelay: 20 };

const DIALECTS = { socketIo, sockRpc, jsonEvents, jsonRpc, sse };

/** Rows for `describe.each`. */
export function dialects(...except: (keyof typeof DIALECTS)[]): [string, () => Dialect][] {
  return Object.entries(DIALECTS).filter(([name]) => !(except as string[]).includes(name));
}

/** A connection that ends with the test. */
export function open(dialect: Dialect, options?: Partial<ConnectionOptions>): Connection {
  const connection = createConnection({ dialect, url: SERVER, reconnect: QUICKLY, ...options });
  onTestFinished(() => {
    connection.disconnect();
  });
  return connection;
}

export async function connected(dialect: Dialect, options?: Partial<ConnectionOptions>) {
  const connection = open(dialect, options);
  await connection.connect();
  return connection;
}

export async function relayTo(url: string): Promise<Relay> {
  const relay = await new Relay(url).start();
  onTestFinished(() => {
    relay.stop();
  });
  return relay;
}

/** Publishes from a client of its own. */
export async function publish(topic: string, data: unknown, url = SERVER): Promise<void> {
  const publisher = open(jsonRpc(), { url });
  await publisher.call("publish", { topic, data });
  publisher.disconnect();
}

export async function cancelledTasks(): Promise<number> {
  const observer = open(jsonRpc());
  const { cancelled } = (await observer.call("stats")) as { cancelled: number };
  observer.disconnect();
  return cancelled;
}

export function reaches(connection: Connection, status: Status): Promise<void> {
  return expect.poll(() => connection.state.status).toBe(status);
}

export async function failureOf(outcome: Promise<unknown>): Promise<PatchbayError> {
  const failure = await outcome.then(
    (value) => ({ unexpectedly: value }),
    (error: unknown) => error,
  );
  expect(failure).toBeInstanceOf(PatchbayError);
  return failure as PatchbayError;
}

/** A listener, and the first argument of each call to it. */
export function collector<T = unknown>(): [T[], (value: T) => void] {
  const seen: T[] = [];
  return [seen, (value) => void seen.push(value)];
}

/** A real dialect that also notes each message that it is given. */
export function recorded(dialect: Dialect): { dialect: Dialect; sent: Message[] } {
  const sent: Message[] = [];
  const recording: Dialect = (endpoint) => {
    const openLink = dialect(endpoint);
    return (token, to) => {
      const link = openLink(token, to);
      return {
        send(message) {
          sent.push(message);
          link.send(message);
        },
        cancel: link.cancel.bind(link),
        close: link.close.bind(link),
      };
    };
  };
  return { dialect: recording, sent };
}
