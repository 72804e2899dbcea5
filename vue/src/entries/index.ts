export { useClientApi, useServerApi, type ApiDescription } from "./dynamic-api.js";
export { useEntries, type EmitError, type Emitter, type Entries } from "./use-entries.js";
export { bindVuexEntries, type VuexEntries } from "./vuex-entries.js";
