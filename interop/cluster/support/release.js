import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { endWithThisProcess } from "../../support/server.js";
import { within } from "../../support/wait.js";
import { QUICK_START } from "./nodes.js";

const SCRIPT = fileURLToPath(new URL("release.sh", import.meta.url));
const START_PATIENCE_MS = 60_000;

/** The reference app of an earlier commit, on that commit's own libraries. */
export class ReleasedNode {
  url;
  log = "";
  #child;
  #exited;

  async start(commit, flags) {
    await promisify(execFile)(SCRIPT, [commit, "--help"]);
    const child = spawn(SCRIPT, [commit, "--port", "0", ...flags], {
      env: { ...process.env, JDK_JAVA_OPTIONS: QUICK_START },
      stdio: ["ignore", "pipe", "pipe"],
    });
    this.#child = child;
    this.#exited = once(child, "exit");
    endWithThisProcess(child);
    const listening = new Promise((resolve) => {
      for (const stream of [child.stdout, child.stderr]) {
        stream.setEncoding("utf8").on("data", (text) => {
          this.log += text;
          this.url ??= /http:\/\/127\.0\.0\.1:\d+(?=\D)/.exec(this.log)?.[0];
          if (this.url) {
            resolve(this);
          }
        });
      }
    });
    return within(listening, () => `${commit}, which printed:\n${this.log}`, START_PATIENCE_MS);
  }

  async stop() {
    this.#child.kill("SIGTERM");
    await within(this.#exited, () => "the released server's exit after SIGTERM");
  }

  async kill() {
    this.#child.kill("SIGKILL");
    await this.#exited;
  }
}
