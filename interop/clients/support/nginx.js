import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { endWithThisProcess } from "../../support/server.js";
import { assertEventually } from "../../support/wait.js";

/**
 * Runs nginx until the test ends, with its defaults but for the directives of its one location.
 * Returns the path of its Unix socket: nginx cannot pick a free port.
 */
export async function startNginx(test, directives) {
  const socketIn = (folder) => path.join(folder, "socket");
  const site = (folder) =>
    `server { listen unix:${socketIn(folder)}; location / { ${directives} } }`;
  return socketIn(await runNginx(test, site));
}

/** Runs nginx until the test ends, with `site(folder)` in its http block. Returns that folder. */
export async function runNginx(test, site) {
  const folder = await mkdtemp(path.join(tmpdir(), "nginx-"));
  await writeFile(path.join(folder, "nginx.conf"), configuration(site(folder)));

  const nginx = spawn("nginx", ["-p", folder, "-c", "nginx.conf", "-e", "stderr"], {
    // Debian keeps it off an ordinary user's PATH.
    env: { PATH: `${process.env.PATH}${path.delimiter}/usr/sbin` },
    stdio: ["ignore", "ignore", "inherit"],
  });
  const ended = new Promise((resolve) => {
    nginx.once("error", (error) => resolve(`Install nginx: ${error.message}`));
    nginx.once("exit", (status) => resolve(`nginx ended with status ${status}`));
  });
  endWithThisProcess(nginx);
  test.after(async () => {
    nginx.kill("SIGKILL");
    await ended;
    await rm(folder, { recursive: true });
  });

  // It writes its pid file once it listens.
  const listening = assertEventually(() => existsSync(path.join(folder, "nginx.pid")), true);
  const fault = await Promise.race([listening, ended]);
  if (fault) {
    throw new Error(fault);
  }
  return folder;
}

// One process, and every path in its own folder, so that it needs no privileges.
function configuration(site) {
  return `
    daemon off;
    master_process off;
    pid nginx.pid;
    events {}
    http {
      access_log off;
      client_body_temp_path body;
      fastcgi_temp_path fastcgi;
      proxy_temp_path proxy;
      scgi_temp_path scgi;
      uwsgi_temp_path uwsgi;
      ${site}
    }`;
}
