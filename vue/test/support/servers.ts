import type { TestProject } from "vitest/node";
import { Server } from "../../../interop/support/server.js";

declare module "vitest" {
  interface ProvidedContext {
    /** The reference app. */
    server: string;
    /** Another, with recovery. */
    recoveringServer: string;
  }
}

export default async function startServers(project: TestProject) {
  const [plain, recovering] = [new Server(), new Server()];
  // One after the other, because the first may have to build.
  await plain.start("reference", []);
  await recovering.start("reference", ["--recovery", "60"]);
  project.provide("server", plain.url as string);
  project.provide("recoveringServer", recovering.url as string);
  return async () => {
    await Promise.all([plain.stop(), recovering.stop()]);
  };
}
