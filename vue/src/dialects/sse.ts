import type { Dialect, Endpoint, Link, Message, Receiver } from "../core/dialect.js";
import { asPatchbayError, isFinal, PatchbayError, refusal } from "../core/errors.js";
import { timerDelay } from "../core/options.js";
import { fieldsOf } from "../core/values.js";
import { eventStreamReader } from "./event-stream.js";
import { requestOf, settle } from "./json-rpc-messages.js";
import {
  checkSize,
  fromJson,
  identity,
  refusalIn,
  sizeOf,
  toJson,
  urlOf,
  type Query,
} from "./wire.js";

export interface SseOptions {
  /** Default: `/events`. */
  path?: string;
  /** Where calls are posted as JSON-RPC. Default: `/rpc`. */
  callPath?: string;
  /** With `plain`, each event's data stays text. Default: `json`. */
  format?: "json" | "plain";
  /** A stream that is silent for this many milliseconds is taken for dead. Default: 45,000. */
  silence?: number;
}

type Reader = ReadableStreamDefaultReader<string>;

const JSON_BODY = { "Content-Type": "application/json" };

/** Patchbay's own events, which are JSON in any format. */
const OWN_EVENT = /^(applicationError$|presence:|\$json$)/;

/** Another server may send nothing until it has an event. */
const FIRST_BYTES_MS = 250;

/** Server-Sent Events for what the server sends, and JSON-RPC by POST for calls. */
export function sse(options: SseOptions = {}): Dialect {
  return (endpoint) => {
    const position: Position = { topics: [] };
    return (token, to) => new SseLink(endpoint, options, position, token, to);
  };
}

/** Where the last stream stood. */
interface Position {
  lastEventId?: string;
  topics: string[];
}

/**
 * Reads with `fetch`, because EventSource hides the status of a refusal and every event that it
 * was not told to expect. The topics are part of the address, so a change reopens the stream.
 */
class SseLink implements Link {
  readonly #posts = new Map<number, AbortController>();
  #stream = new AbortController();
  #silence?: ReturnType<typeof setTimeout>;
  /** One change of topics at a time. */
  #changes: Promise<void> = Promise.resolve();
  #isClosed = false;

  constructor(
    private readonly endpoint: Endpoint,
    private readonly options: SseOptions,
    private readonly position: Position,
    private readonly token: string | undefined,
    private readonly to: Receiver,
  ) {
    this.#change(() => this.#openFirstOf(to.topics(), []));
  }

  send(message: Message): void {
    const { type, id, name } = message;
    if (type === "raw") {
      throw new PatchbayError("invalid", "Server-Sent Events cannot carry a raw frame.");
    } else if (type === "call" || type === "emit") {
      const body = toJson(requestOf(message));
      checkSize(sizeOf(body), this.endpoint.messageBytes);
      void this.#post(id, body);
    } else {
      this.#change(() => (type === "subscribe" ? this.#join(id, name) : this.#leave(id, name)));
    }
  }

  /** Hanging up cancels the task. */
  cancel(id: number): void {
    this.#posts.get(id)?.abort();
  }

  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#silence);
    this.#stream.abort();
    for (const post of this.#posts.values()) {
      post.abort();
    }
  }

  #change(step: () => Promise<unknown>): void {
    this.#changes = this.#changes.then(async () => {
      try {
        await (this.#isClosed || step());
      } catch (cause) {
        this.to.closed(asPatchbayError(cause, "disconnected"));
      }
    });
  }

  async #join(id: number, topic: string): Promise<void> {
    const { topics } = this.position;
    // Taking all that are wanted at once spares the next subscriptions a stream each.
    const wanted = this.to.topics();
    if (!topics.includes(topic) && wanted.includes(topic)) {
      const refused = await this.#openFirstOf(wanted, [...topics, topic], topics);
      if (refused && !this.position.topics.includes(topic)) {
        this.to.fail(id, refused);
      }
    }
    this.to.reply(id, true);
  }

  async #leave(id: number, topic: string): Promise<void> {
    const { topics } = this.position;
    if (topics.includes(topic)) {
      const wanted = this.to.topics();
      await this.#openFirstOf(topics.filter((each) => each !== topic && wanted.includes(each)));
    }
    this.to.reply(id, true);
  }

  /** One refused topic refuses the whole stream, hence the fallbacks. Gives the last refusal. */
  async #openFirstOf(...choices: string[][]): Promise<PatchbayError | undefined> {
    let refused: PatchbayError | undefined;
    for (const topics of new Map(choices.map((each) => [toJson(each), each])).values()) {
      const answer = await this.#open(topics);
      if (!answer) {
        return refused;
      }
      refused = answer;
      if (!isFinal(refused)) {
        break;
      }
    }
    throw refused as PatchbayError;
  }

  async #open(topics: string[]): Promise<PatchbayError | undefined> {
    const { path = "/events", format } = this.options;
    const { lastEventId } = this.position;
    this.#stream.abort();
    const { signal } = (this.#stream = new AbortController());
    this.#expectData();
    const response = await this.#fetch(
      path,
      { topic: topics, format, lastEventId },
      { signal, headers: { Accept: "text/event-stream" } },
    );
    if (!response.ok) {
      return refusalIn(response, await response.text());
    }
    if (!response.body || !response.headers.get("Content-Type")?.includes("text/event-stream")) {
      return refusal(`${path} is not an event stream.`, 415);
    }
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    const first = reader.read();
    // Patchbay begins with the id to resume by, which the next change of topics needs.
    await Promise.race([first, new Promise((resolve) => setTimeout(resolve, FIRST_BYTES_MS))]);
    // A finished response is how a busy server tells an EventSource to come back later.
    if (!response.headers.has("Content-Length")) {
      this.position.topics = topics;
      // If resuming fails after all, the stream's first event says so.
      this.to.admitted({ recovered: !!lastEventId });
    }
    this.#read(reader, first, signal).catch((cause: unknown) => {
      if (!signal.aborted) {
        this.to.closed(asPatchbayError(cause, "disconnected"));
      }
    });
    return undefined;
  }

  async #read(reader: Reader, first: ReturnType<Reader["read"]>, signal: AbortSignal) {
    const feed = eventStreamReader(({ id, event, data }) => {
      if (!signal.aborted) {
        this.position.lastEventId = id ?? this.position.lastEventId;
        if (data !== undefined) {
          this.#deliver(event, data);
        }
      }
    });
    for (let next = first; ; next = reader.read()) {
      const { done, value } = await next;
      if (done || signal.aborted) {
        throw new PatchbayError("disconnected", "The event stream ended.");
      }
      this.#expectData();
      feed(value);
    }
  }

  #deliver(event: string, data: string): void {
    const isText = this.options.format === "plain" && !OWN_EVENT.test(event);
    const value = isText ? data : fromJson(data);
    if (event === "patchbay:disconnect") {
      this.to.closed(new PatchbayError("disconnected", "The server closed the connection."), true);
    } else if (value === undefined) {
      this.to.error(new PatchbayError("invalid", `The data of the event '${event}' is not JSON.`));
    } else {
      this.to.event(event, [value]);
    }
  }

  #expectData(): void {
    clearTimeout(this.#silence);
    this.#silence = setTimeout(
      () => {
        this.to.closed(new PatchbayError("disconnected", "The event stream fell silent."));
      },
      timerDelay(this.options.silence ?? 45_000),
    );
  }

  async #post(id: number, body: string): Promise<void> {
    const post = new AbortController();
    this.#posts.set(id, post);
    try {
      const response = await this.#fetch(
        this.options.callPath ?? "/rpc",
        {},
        { method: "POST", body, signal: post.signal, headers: JSON_BODY },
      );
      const text = await response.text();
      const answer = fieldsOf(fromJson(text));
      if ("result" in answer || answer.error) {
        settle(this.to, id, answer);
      } else {
        this.to.fail(id, refusalIn(response, text));
      }
    } catch (cause) {
      // As on the other dialects, a network fault is a drop, after which calls may be retried.
      if (!post.signal.aborted) {
        this.to.closed(asPatchbayError(cause, "disconnected"));
      }
    } finally {
      this.#posts.delete(id);
    }
  }

  #fetch(path: string, query: Query, request: RequestInit): Promise<Response> {
    const url = urlOf(this.endpoint, path, { ...identity(this.endpoint, this.token), ...query });
    const credentials = this.endpoint.withCredentials ? "include" : "same-origin";
    return fetch(url, { ...request, credentials, cache: "no-store" });
  }
}
