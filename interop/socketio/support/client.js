import { describe } from "node:test";
import ioV2 from "socket.io-client-v2";
import { io as ioV3 } from "socket.io-client-v3";
import { io as ioV4 } from "socket.io-client-v4";
import { Inbox } from "../../support/inbox.js";
import { assertEventually, within } from "../../support/wait.js";

const LIBRARIES = { 2: ioV2, 3: ioV3, 4: ioV4 };
const TRANSPORTS = [["polling"], ["websocket"], ["polling", "websocket"]];

export const VERSIONS = [2, 3, 4];

/** Every client version over every way to connect. */
export const VARIANTS = VERSIONS.flatMap((version) =>
  TRANSPORTS.map((transports) => ({ version, transports })),
);

/** For a second party whose version does not matter. */
export const BYSTANDER = { version: 4, transports: ["websocket"] };

export function describeEachVariant(defineTests) {
  for (const variant of VARIANTS) {
    const name = `client ${variant.version} over ${variant.transports.join(", then ")}`;
    describe(name, () => defineTests(variant));
  }
}

/** Starts to connect. The client is closed when the test ends. */
export function open(test, server, variant, { namespace = "/", ...options } = {}) {
  const socket = LIBRARIES[variant.version](server.url + namespace, {
    transports: variant.transports,
    forceNew: true,
    reconnection: false,
    ...options,
  });
  return new Client(test, socket);
}

/** Resolves once the client is admitted and on its last transport. */
export async function connect(test, server, variant, options) {
  const client = open(test, server, variant, options);
  await client.admitted();
  await assertEventually(() => client.transport, variant.transports.at(-1));
  return client;
}

/** One face for the three versions of socket.io-client, with promises for callbacks. */
class Client {
  #test;
  #verdicts = new Inbox("the answer to CONNECT");

  constructor(test, socket) {
    this.#test = test;
    this.socket = socket;
    socket.on("connect", () => this.#verdicts.put({ admitted: true }));
    socket.on("connect_error", (error) => {
      const isNetworkFault = error.type === "TransportError";
      this.#verdicts.put(isNetworkFault ? { fault: error } : { refusal: error.message });
    });
    // Version 2 reports a refusal as "error", with a bare string.
    socket.on("error", (reason) => {
      this.#verdicts.put(typeof reason === "string" ? { refusal: reason } : { fault: reason });
    });
    test.after(() => socket.close());
  }

  get transport() {
    return this.socket.io.engine.transport.name;
  }

  async admitted() {
    await this.#expectVerdict("admitted");
  }

  /** The reason that the server gave for turning this client away. */
  refusal() {
    return this.#expectVerdict("refusal");
  }

  /** Starts to connect to another namespace over the same connection. */
  openNamespace(namespace, options) {
    return new Client(this.#test, this.socket.io.socket(namespace, options));
  }

  emit(event, ...args) {
    this.socket.emit(event, ...args);
  }

  call(event, ...args) {
    const reply = new Promise((resolve) => this.socket.emit(event, ...args, resolve));
    return within(reply, () => `the reply to ${event}`);
  }

  /** Collects the first argument of each such event from now on. */
  listen(event) {
    const inbox = new Inbox(`the event ${event}`);
    this.socket.on(event, (value) => inbox.put(value));
    return inbox;
  }

  async #expectVerdict(kind) {
    const verdict = await this.#verdicts.next();
    if (!(kind in verdict)) {
      throw new Error(`Expected "${kind}", got ${JSON.stringify(verdict)}`);
    }
    return verdict[kind];
  }
}
