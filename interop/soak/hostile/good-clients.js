import { once } from "node:events";
import { get } from "node:http";
import { get as getSecurely } from "node:https";
import { setTimeout as sleep } from "node:timers/promises";
import { io } from "socket.io-client-v4";
import { assertEventually, within } from "../../support/wait.js";

const CLIENTS = 100;
const ROOM = "good";
const PAUSE_MS = { call: 1_000, event: 250, newcomer: 250, health: 250 };
const PADDING = "x".repeat(500);

// It tells a hang from a busy machine. The longest waits are reported, not judged.
const PATIENCE_MS = 60_000;

const transportOf = (number) => (number % 4 === 0 ? "polling" : "websocket");

/** Stock clients that behave, and a record of any harm that comes to them. */
export class GoodClients {
  /** For each thing that they wait for: how often it came, and the longest wait. */
  waits = {};
  #target;
  #onHarm;
  #members = [];
  #published = 0;
  #loops = [];
  #stopping = false;

  constructor(target, onHarm) {
    this.#target = target;
    this.#onHarm = onHarm;
  }

  async start() {
    for (let number = 0; number < CLIENTS; number++) {
      await within(this.#join(number), () => "a good client's first connection", PATIENCE_MS);
    }
    this.#loops = [
      ...this.#members.map(({ socket }, number) =>
        this.#repeat("call", (turn) => echo(socket, turn), (number * PAUSE_MS.call) / CLIENTS),
      ),
      this.#repeat("event", () => this.#publish()),
      this.#repeat("newcomer", (turn) => this.#visit(turn)),
      this.#repeat("health", (turn) => this.#probe(turn % 2 === 0 ? "/live" : "/ready")),
    ];
  }

  /** Waits for all that is still owed to them. */
  async finish() {
    this.#stopping = true;
    await Promise.all(this.#loops);
    const behind = () => this.#members.filter(({ last }) => last !== this.#published).length;
    await assertEventually(behind, 0, PATIENCE_MS).catch(() =>
      this.#onHarm(`${behind()} clients never got the last event`),
    );
    this.#members.forEach(({ socket }) => socket.off("disconnect"));
  }

  close() {
    this.#stopping = true;
    this.#members.forEach(({ socket }) => socket.off("disconnect").close());
  }

  #connect(number) {
    const { url, ca } = this.#target;
    const transports = [transportOf(number)];
    return io(url, { transports, ca, forceNew: true, reconnection: false, timeout: PATIENCE_MS });
  }

  async #join(number) {
    const member = { socket: this.#connect(number), last: 0 };
    this.#members.push(member);
    const harm = (what) => this.#onHarm(`A ${transportOf(number)} client ${what}`);
    member.socket.on("disconnect", (reason, details) => {
      harm(`was disconnected: ${reason}, ${explain(details)}`);
    });
    member.socket.on("patchbay:gap", () => harm("was told of a gap"));
    member.socket.on("news", (event) => {
      if (event.number !== member.last + 1) {
        harm(`got event ${event.number} after ${member.last}`);
      }
      member.last = event.number;
    });
    await admitted(member.socket);
    await call(member.socket, "join", ROOM);
  }

  async #repeat(what, act, delayMs = 0) {
    const waits = (this.waits[what] ??= { count: 0, longestMs: 0 });
    await sleep(delayMs);
    for (let turn = 0; !this.#stopping; turn++) {
      const start = Date.now();
      try {
        await within(act(turn), () => "its answer", PATIENCE_MS);
        waits.count++;
        waits.longestMs = Math.max(waits.longestMs, Date.now() - start);
      } catch (failure) {
        this.#onHarm(`A good ${what} failed: ${failure.message}`);
      }
      await sleep(PAUSE_MS[what]);
    }
  }

  #publish() {
    const event = { number: ++this.#published, padding: PADDING };
    return call(this.#members[1].socket, "shout", ROOM, event);
  }

  async #visit(turn) {
    const socket = this.#connect(turn);
    try {
      await admitted(socket);
      await echo(socket, turn);
    } finally {
      socket.close();
    }
  }

  async #probe(path) {
    const { url, ca } = this.#target;
    const [response] = await once(
      (ca ? getSecurely : get)(url + path, { ca, agent: false }),
      "response",
    );
    if (response.resume().statusCode !== 200) {
      throw new Error(`${path} answered ${response.statusCode}`);
    }
  }
}

function explain(details) {
  const { code, reason, responseText } = details?.context ?? {};
  const parts = [details?.message, details?.description?.message ?? details?.description];
  return [...parts, code, reason, responseText].filter(Boolean).join(" ");
}

function admitted(socket) {
  return new Promise((resolve, reject) => {
    socket.once("connect", resolve);
    socket.once("connect_error", (error) => reject(new Error(explain(error))));
    socket.once("disconnect", (reason) => reject(new Error(reason)));
  });
}

async function call(socket, name, ...args) {
  if (!socket.connected) {
    throw new Error("the client is disconnected");
  }
  const answer = await socket.emitWithAck(name, ...args);
  if (answer?.emitError) {
    throw new Error(`${answer.code} ${answer.emitError}`);
  }
  return answer;
}

async function echo(socket, turn) {
  const answer = await call(socket, "echo", { turn, padding: PADDING });
  if (answer?.turn !== turn || answer.padding !== PADDING) {
    throw new Error(`echo ${turn} was answered with ${JSON.stringify(answer)}`);
  }
}
