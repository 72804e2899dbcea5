import type { ConnectionOptions } from "./core/options.js";
import type { OptionsApiSettings } from "./options-api.js";

const DIALECT_MODULES = {
  socketIo: "socket-io",
  sockRpc: "sock-rpc",
  jsonEvents: "json-events",
  jsonRpc: "json-rpc",
  sse: "sse",
};

const COMPOSABLES = ["useCall", "useConnection", "useEvent", "usePresence", "useTopic"];

/** It becomes public runtime config, so it holds no token: pass one to `connect()`. */
export interface NuxtConnection extends Omit<ConnectionOptions, "dialect" | "token"> {
  /** Default: `socketIo`. */
  dialect?: keyof typeof DIALECT_MODULES;
  dialectOptions?: object;
}

/** The `patchbay` key of `nuxt.config`. */
export interface ModuleOptions {
  /** Default: one Socket.IO connection to the page's origin. */
  connections?: Record<string, NuxtConnection>;
  /** Also installs `this.$socket` and the `sockets` option. */
  optionsApi?: boolean | OptionsApiSettings;
}

/** The part of Nuxt that is used, which spares this package a dependency on Nuxt's kit. */
interface Nuxt {
  options: {
    patchbay?: ModuleOptions;
    buildDir: string;
    plugins: unknown[];
    build: { templates: unknown[] };
    runtimeConfig: { public: Record<string, unknown> };
  };
  hook(name: "imports:sources", listener: (sources: unknown[]) => void): unknown;
}

function patchbayModule(inlineOptions: ModuleOptions, nuxt: Nuxt): void {
  const { connections = { default: {} }, optionsApi } = {
    ...nuxt.options.patchbay,
    ...inlineOptions,
  };
  const filename = "patchbay.plugin.mjs";
  const source = pluginSource(connections, optionsApi);
  // Nuxt lets the environment override only keys that exist, hence the empty url.
  nuxt.options.runtimeConfig.public.patchbay = Object.fromEntries(
    Object.entries(connections).map(([name, options]) => [name, { url: "", ...options }]),
  );
  nuxt.options.build.templates.push({ filename, getContents: () => source });
  nuxt.options.plugins.unshift(`${nuxt.options.buildDir}/${filename}`);
  nuxt.hook("imports:sources", (sources) => {
    sources.push({ from: "@patchbay/vue", imports: COMPOSABLES });
  });
}

/** The plugin is generated so that it imports only the dialects in use. */
function pluginSource(
  connections: Record<string, NuxtConnection>,
  optionsApi: ModuleOptions["optionsApi"],
): string {
  const dialects = new Set(Object.values(connections).map(({ dialect }) => dialect ?? "socketIo"));
  const imports = [...dialects].map((dialect) => {
    if (!Object.hasOwn(DIALECT_MODULES, dialect)) {
      const known = Object.keys(DIALECT_MODULES).join(", ");
      throw new Error(`Patchbay has no dialect '${dialect}'. It has: ${known}.`);
    }
    return `import { ${dialect} } from "@patchbay/vue/${DIALECT_MODULES[dialect]}";`;
  });
  const settings = JSON.stringify(typeof optionsApi === "object" ? optionsApi : {});
  return `
import { defineNuxtPlugin, useRuntimeConfig } from "#app/nuxt";
import { createPatchbay } from "@patchbay/vue";
${optionsApi ? `import { optionsApi } from "@patchbay/vue/options-api";` : ""}
${imports.join("\n")}

const dialects = { ${[...dialects].join(", ")} };

export default defineNuxtPlugin({
  name: "patchbay",
  setup(nuxtApp) {
    const connections = {};
    for (const [name, options] of Object.entries(useRuntimeConfig().public.patchbay)) {
      const dialect = dialects[options.dialect ?? "socketIo"](options.dialectOptions);
      connections[name] = { ...options, dialect };
    }
    const patchbay = createPatchbay({ connections });
    nuxtApp.vueApp.use(patchbay);
    ${optionsApi ? `nuxtApp.vueApp.use(optionsApi, ${settings});` : ""}
    return { provide: { patchbay } };
  },
});
`;
}

export default Object.assign(patchbayModule, {
  getMeta: () => Promise.resolve({ name: "@patchbay/vue", configKey: "patchbay" }),
});
