import { randomInt } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:net";

// Below the ports that systems hand out, so that no connection takes one while its server is down.
const LOWEST = 15_000;
const HIGHEST = 30_000;

/** For programs that cannot pick a port, or must come back on the same one. */
export async function findFreePort() {
  const port = randomInt(LOWEST, HIGHEST);
  const probe = createServer().listen(port, "127.0.0.1");
  try {
    await once(probe, "listening");
  } catch (error) {
    if (error.code === "EADDRINUSE") {
      return findFreePort();
    }
    throw error;
  }
  await once(probe.close(), "close");
  return port;
}
