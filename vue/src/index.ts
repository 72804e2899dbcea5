export { useCall, type UseCallOptions, type UseCallReturn } from "./composables/use-call.js";
export { useConnection, type UseConnectionReturn } from "./composables/use-connection.js";
export { useEvent } from "./composables/use-event.js";
export { usePresence } from "./composables/use-presence.js";
export { useTopic, type UseTopicOptions } from "./composables/use-topic.js";
export * from "./core/index.js";
export { createPatchbay, usePatchbay, type Patchbay, type PatchbayOptions } from "./plugin.js";
export type { ApiOf, Register } from "./register.js";
