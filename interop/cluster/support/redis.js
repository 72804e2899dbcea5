import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { Redis } from "ioredis";
import { endWithThisProcess } from "../../support/server.js";
import { within } from "../../support/wait.js";
import { findFreePort } from "./ports.js";

const WRITE_BEFORE_ANSWERING = ["--appendonly", "yes", "--appendfsync", "always", "--save", ""];

/** A redis-server that keeps its port and its data from one start to the next, until it is wiped. */
export class RedisProcess {
  #port;
  #folder;
  #child;
  #exited;
  #settings;

  constructor(settings = WRITE_BEFORE_ANSWERING) {
    this.#settings = settings;
  }

  get port() {
    return this.#port;
  }

  get url() {
    return `redis://127.0.0.1:${this.#port}`;
  }

  async start() {
    this.#port ??= await findFreePort();
    this.#folder ??= await mkdtemp(path.join(tmpdir(), "redis-"));
    const place = ["--bind", "127.0.0.1", "--port", this.#port, "--dir", this.#folder];
    this.#child = spawn("redis-server", [...place, ...this.#settings], {
      stdio: ["ignore", "pipe", "inherit"],
    });
    endWithThisProcess(this.#child);
    this.#exited = once(this.#child, "exit");

    let log = "";
    const ready = new Promise((resolve, reject) => {
      this.#child.stdout.on("data", (text) => {
        log += text;
        if (log.includes("Ready to accept connections")) {
          resolve();
        }
      });
      this.#exited.then(() => reject(new Error(`redis-server ended:\n${log}`)), reject);
    });
    await within(ready, () => `redis-server, which printed:\n${log}`);
  }

  /** Runs one command, on a connection of its own. */
  async call(...command) {
    const link = new Redis(this.url, { retryStrategy: null, enableReadyCheck: false });
    try {
      return await link.call(...command);
    } finally {
      link.disconnect();
    }
  }

  async kill() {
    this.#child.kill("SIGKILL");
    await this.#exited;
  }

  /** Kills it and deletes its data. */
  async wipe() {
    await this.kill();
    await rm(this.#folder, { recursive: true });
    this.#folder = undefined;
  }
}
