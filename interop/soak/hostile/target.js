import { execFile } from "node:child_process";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { RUN, Server } from "../../support/server.js";

const run = promisify(execFile);

/** Starts a reference app on a small heap. `target` is what a client needs to reach it. */
export async function startTarget({ app, heap, compress, tls }) {
  // Apart from the start, so that Maven does not get the small heap.
  await run("bash", ["-ec", `source scripts/build.sh; build_java examples/${app}`], {
    cwd: dirname(RUN),
  });
  const flags = ["--workers", "--recovery", "30", ...(compress ? ["--compress"] : [])];
  const folder = await mkdtemp(join(tmpdir(), "patchbay-soak-"));
  try {
    const files = tls && (await makeCertificate(folder));
    const server = new Server();
    await server.start(app, files ? [...flags, "--tls", ...files] : flags, {
      JDK_JAVA_OPTIONS: `${process.env.JDK_JAVA_OPTIONS ?? ""} -Xmx${heap}m`,
    });
    const ca = files ? await readFile(files[0], "utf8") : undefined;
    return { server, target: { url: server.url, ca, compress } };
  } finally {
    await rm(folder, { recursive: true });
  }
}

async function makeCertificate(folder) {
  const [certificate, key] = [join(folder, "certificate.pem"), join(folder, "key.pem")];
  const request = "req -x509 -nodes -days 1 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1";
  const subject = "-subj /CN=127.0.0.1 -addext subjectAltName=IP:127.0.0.1";
  await run("openssl", [
    ...`${request} ${subject}`.split(" "),
    "-out",
    certificate,
    "-keyout",
    key,
  ]);
  return [certificate, key];
}
