import type { PatchbayError } from "./errors.js";

/**
 * One wire protocol. A connection calls it at each `connect()`, and calls the result at each
 * attempt. What a dialect needs for resuming lives between the two.
 */
export type Dialect = (endpoint: Endpoint) => (token: string | undefined, to: Receiver) => Link;

export interface Endpoint {
  url: string | undefined;
  namespace: string;
  query: Record<string, string>;
  withCredentials: boolean;
  messageBytes: number | undefined;
}

/** One attempt's wire. It knows nothing of queues, time-outs or retries. */
export interface Link {
  /** Throws if the message cannot be sent. */
  send(message: Message): void;
  /** The request is of no more interest. Tells the server, if the wire can. */
  cancel(id: number): void;
  /** Called once, also after the link has reported that it closed. */
  close(): void;
}

export interface Message {
  type: "call" | "subscribe" | "unsubscribe" | "emit" | "raw";
  /** Negative for `emit` and `raw`: nobody waits for their reply, but a failure is still told. */
  id: number;
  /** The event or the topic. */
  name: string;
  args: unknown[];
  timeout: number;
  /** Whether the caller wants progress or may cancel. */
  followed?: boolean;
  options?: object;
  key?: string;
}

export interface Admission {
  id?: string;
  recovered: boolean;
  /** The server is not Patchbay, so it would run a repeated call twice. */
  plain?: boolean;
}

/** How to answer a question of the server's. */
export interface Question {
  answer(value: unknown): void;
  refuse(message: string): void;
  /** Nothing on this client answers such a question. */
  decline?(): void;
}

/** Where a link reports. It must not do so before it has been returned. */
export interface Receiver {
  /** The topics that the connection is about to subscribe to. */
  topics(): string[];
  /** The client is in its namespace. Comes again if it joins anew on the same link. */
  admitted(admission: Admission): void;
  closed(error: PatchbayError, final?: boolean): void;
  event(name: string, args: unknown[], question?: Question): void;
  reply(id: number, value: unknown): void;
  progress(id: number, value: unknown): void;
  fail(id: number, error: PatchbayError): void;
  /** A failure that belongs to no request. */
  error(error: PatchbayError): void;
}
