// What can be seen without Nuxt. `npm run test:nuxt` tries the module in a real app.
import { describe, expect, it } from "vitest";
import patchbayModule, { type ModuleOptions } from "../src/nuxt.js";

function install(patchbay: ModuleOptions) {
  const templates: { getContents(): string }[] = [];
  const runtimeConfig = { public: {} };
  const options = { patchbay, buildDir: ".nuxt", plugins: [], build: { templates }, runtimeConfig };
  patchbayModule({}, { options, hook: () => undefined });
  return { plugin: templates[0]?.getContents() ?? "", config: runtimeConfig.public };
}

describe("the Nuxt module", () => {
  it("imports only the dialects in use, and leaves each url to runtime config", () => {
    const { plugin, config } = install({ connections: { feed: { dialect: "sse" } } });
    expect(plugin.match(/@patchbay[^"]*/g)).toEqual(["@patchbay/vue", "@patchbay/vue/sse"]);
    expect(config).toEqual({ patchbay: { feed: { dialect: "sse", url: "" } } });
  });

  it("names the dialects when it is given another", () => {
    const connections = { feed: { dialect: "ws" as "sse" } };
    expect(() => install({ connections })).toThrow("no dialect 'ws'. It has: socketIo, sockRpc");
  });
});
