import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build, type Rolldown } from "vite";
import { describe, expect, it } from "vitest";

const source = (path: string) => fileURLToPath(new URL(`../src/${path}`, import.meta.url));

/** Minifies everything that these modules export, as an app's build would. */
async function bundle(...modules: string[]): Promise<Rolldown.OutputChunk> {
  const entry = modules.map((path) => `export * from ${JSON.stringify(source(path))};`).join("\n");
  const built = await build({
    configFile: false,
    logLevel: "error",
    plugins: [
      {
        name: "entry",
        resolveId: (id) => (id === "entry" ? "\0entry" : undefined),
        load: (id) => (id === "\0entry" ? entry : undefined),
      },
    ],
    build: {
      write: false,
      rolldownOptions: {
        input: "entry",
        external: ["vue", "socket.io-client"],
        preserveEntrySignatures: "strict",
      },
    },
  });
  return (built as Rolldown.RolldownOutput).output[0];
}

/** Each dialect's entry point, and a string that only its code has. */
const DIALECTS = [
  ["dialects/socket-io.ts", "/socket.io/"],
  ["dialects/sock-rpc/index.ts", "/_ws"],
  ["dialects/json-events.ts", "/ws"],
  ["dialects/json-rpc.ts", "rpc.session"],
  ["dialects/sse.ts", "/events"],
] as const;

describe("the bundle", () => {
  it.each(DIALECTS)("with %s is under 10 kB gzipped, and has no other", async (entry, mark) => {
    const { code, imports } = await bundle("index.ts", entry);
    expect(gzipSync(code).length).toBeLessThan(10_000);
    expect(DIALECTS.map(([, each]) => each).filter((each) => code.includes(each))).toEqual([mark]);
    expect(imports.includes("socket.io-client")).toBe(mark === "/socket.io/");
  });

  it("of the core and the dialects does not import Vue", async () => {
    const all = await bundle("core/index.ts", ...DIALECTS.map(([entry]) => entry));
    expect(all.imports).toEqual(["socket.io-client"]);
  });
});
