import { spawn } from "node:child_process";
import { once } from "node:events";
import { after, before } from "node:test";
import { fileURLToPath } from "node:url";
import { within } from "./wait.js";

export const RUN = fileURLToPath(new URL("../../run", import.meta.url));
const ADDRESS = /https?:\/\/127\.0\.0\.1:\d+(?=\D)/;

// With PATCHBAY_REFERENCE=spring-reference the same tests run against a servlet container.
export const REFERENCE = process.env.PATCHBAY_REFERENCE ?? "reference";

// `./run` may have to build first.
const START_PATIENCE_MS = 150_000;

// The runner ends an overdue file with a signal, which by default skips the exit handlers.
process.once("SIGTERM", () => process.exit(1));

/** Runs `./run <app>` on a free port for as long as the enclosing suite runs. */
export function useServer(app, ...flags) {
  const server = new Server();
  before(() => server.start(app === "reference" ? REFERENCE : app, flags));
  after(() => server.stop());
  return server;
}

/** One `./run <app>` process. */
export class Server {
  url;
  /** All that the process has printed, on either stream. */
  log = "";
  #child;
  #exited;

  get pid() {
    return this.#child.pid;
  }

  async start(app, flags, environment = {}) {
    const child = spawn(RUN, [app, "--port", "0", ...flags], {
      env: { ...process.env, ...environment },
      stdio: ["ignore", "pipe", "pipe"],
    });
    this.#child = child;
    this.#exited = once(child, "exit");
    endWithThisProcess(child);
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding("utf8").on("data", (text) => {
        this.log += text;
      });
    }
    const failed = this.#exited.then(([status]) => {
      throw new Error(`./run ${app} ended with status ${status}:\n${this.log}`);
    });
    this.url = await within(
      Promise.race([addressPrintedOn(child.stdout), failed]),
      () => `./run ${app}, which printed:\n${this.log}`,
      START_PATIENCE_MS,
    );
  }

  /** Gives the exit status and the signal. */
  async stop(patienceMs) {
    this.#child.kill("SIGTERM");
    try {
      return await within(this.#exited, () => "the server's exit after SIGTERM", patienceMs);
    } finally {
      this.#child.kill("SIGKILL");
    }
  }

  /** Ends it without warning. */
  async kill() {
    this.#child.kill("SIGKILL");
    await this.#exited;
  }
}

export function endWithThisProcess(child) {
  const kill = () => child.kill("SIGKILL");
  process.once("exit", kill);
  child.once("exit", () => process.off("exit", kill));
}

function addressPrintedOn(stream) {
  let printed = "";
  return new Promise((resolve) => {
    stream.on("data", (text) => {
      printed += text;
      const match = ADDRESS.exec(printed);
      if (match) {
        resolve(match[0]);
      }
    });
  });
}
