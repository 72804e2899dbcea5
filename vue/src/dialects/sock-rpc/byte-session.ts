import type { Api } from "../../core/api.js";
import type { Connection } from "../../core/connection.js";
import { PatchbayError } from "../../core/errors.js";
import type { CallOptions } from "../../core/options.js";
import { deferred, fieldsOf, ignore, type Fields } from "../../core/values.js";
import { STILL_ALIVE } from "./dialect.js";
import { Type, type Streams } from "./messages.js";
import { request } from "./requests.js";

export interface ByteSession {
  /** What the task writes to `task.output()`. */
  readable: ReadableStream<Uint8Array>;
  /** What the task reads from `task.input()`. Close it to end the input. */
  writable: WritableStream<Uint8Array>;
  /** The task's reply. A failure also fails both streams. */
  result: Promise<unknown>;
}

const FRAME_BYTES = 32 * 1024;

/** Calls a task with a stream each way. Each is only as fast as its reader. Breaking one cancels. */
export function openByteSession<A extends Api>(
  connection: Connection<A>,
  name: string,
  payload?: unknown,
  options: Omit<CallOptions, "retries" | "key"> = {},
): ByteSession {
  const streams = new CreditedStreams();
  const signal = AbortSignal.any([
    streams.broken.signal,
    ...(options.signal ? [options.signal] : []),
  ]);
  const onProgress = (value: unknown) => value !== STILL_ALIVE && options.onProgress?.(value);
  const members = { messageType: Type.BYTES_START, cmd: name, payload };
  const result = request(
    connection,
    name,
    members,
    { ...options, signal, onProgress },
    streams,
  ).then(
    (answer) => {
      streams.end();
      return fieldsOf(answer.payload).response;
    },
    (failure: unknown) => {
      streams.end(failure as PatchbayError);
      throw failure;
    },
  );
  result.catch(ignore);
  return { readable: streams.readable, writable: streams.writable, result };
}

class CreditedStreams implements Streams {
  readonly broken = new AbortController();
  #link?: { id: string; write: (frame: unknown) => void; stillAlive: () => void };
  #output?: ReadableStreamDefaultController<Uint8Array>;
  #credit = 0;
  /** Received, and not yet given back as credit. */
  #received = 0;
  #changed = deferred();
  #ended?: { failure?: PatchbayError };

  // With no room of its own, the stream pulls only when its reader has taken everything.
  readonly readable = new ReadableStream<Uint8Array>(
    {
      start: (controller) => (this.#output = controller),
      pull: () => {
        this.#giveCredit();
      },
      cancel: () => {
        this.broken.abort();
      },
    },
    { highWaterMark: 0 },
  );

  readonly writable = new WritableStream<Uint8Array>({
    write: (data) => this.#write(data),
    close: () => this.#closeInput(),
    abort: () => {
      this.broken.abort();
    },
  });

  open(id: string, write: (frame: unknown) => void, stillAlive: () => void): void {
    this.#link = { id, write, stillAlive };
  }

  read({ messageType, payload }: Fields): boolean {
    const { window, credit } = fieldsOf(payload);
    const granted = messageType === Type.BYTES_START ? window : credit;
    if (typeof granted !== "number") {
      return false;
    }
    this.#credit += granted;
    this.#link?.stillAlive();
    this.#wakeWriter();
    return true;
  }

  readData(data: Uint8Array): void {
    this.#received += data.length;
    this.#link?.stillAlive();
    this.#output?.enqueue(data);
  }

  end(failure?: PatchbayError): void {
    this.#ended = { failure };
    if (failure) {
      this.#output?.error(failure);
    } else if (!this.broken.signal.aborted) {
      this.#output?.close();
    }
    this.#wakeWriter();
  }

  #giveCredit(): void {
    if (this.#received > 0 && !this.#ended) {
      const { id } = this.#link ?? {};
      this.#link?.write({ messageType: Type.STATUS, id, payload: { credit: this.#received } });
      this.#received = 0;
    }
  }

  async #write(data: Uint8Array): Promise<void> {
    for (let sent = 0; sent < data.length;) {
      const link = await this.#whenWritable();
      if (!link) {
        throw new PatchbayError("invalid", "The task has ended without reading all its input.");
      }
      const id = new TextEncoder().encode(link.id);
      const part = data.subarray(sent, sent + Math.min(this.#credit, FRAME_BYTES));
      const frame = new Uint8Array(1 + id.length + part.length);
      frame.set([id.length, ...id]);
      frame.set(part, 1 + id.length);
      link.write(frame);
      this.#credit -= part.length;
      sent += part.length;
    }
  }

  async #closeInput(): Promise<void> {
    const link = await this.#whenWritable();
    link?.write({ messageType: Type.BYTES_END, id: link.id });
  }

  /** Gives nothing if the task has replied, and throws if it has failed. */
  async #whenWritable() {
    while (this.#credit === 0 && !this.#ended) {
      await this.#changed.promise;
    }
    if (this.#ended?.failure) {
      throw this.#ended.failure;
    }
    return this.#ended ? undefined : this.#link;
  }

  #wakeWriter(): void {
    this.#changed.resolve();
    this.#changed = deferred();
  }
}
