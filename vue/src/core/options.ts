import type { Dialect } from "./dialect.js";
import type { PatchbayError } from "./errors.js";

type Token = string | null | undefined;

/** All times are in milliseconds. */
export interface ConnectionOptions {
  dialect: Dialect;
  /** The server, to which the dialect's path is added. Default: the page's origin. */
  url?: string;
  /** Default: `/`. */
  namespace?: string;
  /** A function is asked at every attempt. */
  token?: Token | (() => Token | Promise<Token>);
  query?: Record<string, string>;
  /** Send cookies with HTTP requests to another origin. Default: false. */
  withCredentials?: boolean;
  /** Default: true. */
  autoConnect?: boolean;
  /** Default: on. */
  reconnect?: boolean | ReconnectOptions;
  /** How long one attempt may take. Default: 20,000. */
  connectTimeout?: number;
  /** The default for {@link CallOptions.timeout}. Default: 30,000. */
  timeout?: number;
  /** How many messages may wait for a connection. With 0 they fail at once. Default: 100. */
  offlineQueue?: number;
  /** Larger messages fail unsent. Default: what a Socket.IO server announces, else 1,000,000. */
  messageBytes?: number;
}

export interface ReconnectOptions {
  /** How many attempts in a row may fail before giving up. Default: no limit. */
  attempts?: number;
  /** The wait before the first attempt, doubled for each further one. Default: 500. */
  delay?: number;
  /** Default: 10,000. */
  maxDelay?: number;
  /** The share of each wait that may be cut off at random, from 0 to 1. Default: 0.5. */
  jitter?: number;
}

export interface CallOptions<Progress = unknown> {
  /** How long to wait for the reply, time in the queue included. Progress starts it anew. */
  timeout?: number;
  /** Aborting it fails the call, and cancels the task on the server. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => unknown;
  /** The handler's `call.options()`. */
  options?: object;
  /** How often to send the call again after a drop. An idempotency key makes it run once. */
  retries?: number;
  /** The idempotency key. Default: a random one if there are `retries`. */
  key?: string;
}

export type Status = "idle" | "connecting" | "connected" | "reconnecting" | "disconnected";

export interface ConnectionState {
  readonly status: Status;
  /** Which reconnection attempt is under way or awaited, from 1. Otherwise 0. */
  readonly attempt: number;
  /** Why the last attempt or link failed. */
  readonly error?: PatchbayError;
  /** While connected: the client's id on the server, if the dialect tells it. */
  readonly id?: string;
  /** While connected: whether the session was resumed with nothing lost. */
  readonly recovered?: boolean;
}

export const IDLE: ConnectionState = { status: "idle", attempt: 0 };

/** The wait before a reconnection attempt, or undefined if there is to be none. */
export function backoff(reconnect: ConnectionOptions["reconnect"], attempt: number) {
  const settings = typeof reconnect === "object" ? reconnect : {};
  const { attempts = Infinity, delay = 500, maxDelay = 10_000, jitter = 0.5 } = settings;
  if (reconnect === false || attempt > attempts) {
    return undefined;
  }
  const doublings = Math.min(attempt - 1, 30);
  return Math.min(delay * 2 ** doublings, maxDelay) * (1 - jitter * Math.random());
}

/** A timer fires at once if its delay does not fit in 32 bits, as `Infinity` does not. */
export function timerDelay(milliseconds: number): number {
  return Math.min(milliseconds, 2 ** 31 - 1);
}
