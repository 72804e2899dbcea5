import { defineConfig } from "vitest/config";

const NUXT = "test/nuxt.test.ts";

export default defineConfig({
  test: {
    globalSetup: "test/support/servers.ts",
    // The files share the servers, whose topics and counters they look at.
    fileParallelism: false,
    // Only a failing test waits this long.
    testTimeout: 20_000,
    expect: { requireAssertions: true, poll: { timeout: 15_000, interval: 10 } },
    restoreMocks: true,
    unstubGlobals: true,
    projects: [
      { extends: true, test: { name: "client", include: ["test/*.test.ts"], exclude: [NUXT] } },
      { extends: true, test: { name: "nuxt", include: [NUXT] } },
    ],
  },
});
