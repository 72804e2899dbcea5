import { jsonEvents } from "@patchbay/vue/json-events";
import { jsonRpc } from "@patchbay/vue/json-rpc";
import { sockRpc } from "@patchbay/vue/sock-rpc";
import { socketIo } from "@patchbay/vue/socket-io";
import { sse } from "@patchbay/vue/sse";

// An app would import only one of these.
export const DIALECTS = {
  "socket-io": { label: "Socket.IO", dialect: socketIo() },
  "sock-rpc": { label: "sock-rpc", dialect: sockRpc() },
  "json-events": { label: "JSON events", dialect: jsonEvents() },
  "json-rpc": { label: "JSON-RPC", dialect: jsonRpc() },
  sse: { label: "SSE", dialect: sse() },
};

export type DialectName = keyof typeof DIALECTS;

/** The address holds the choice, so that it lasts across a reload. */
export function chosenDialect(): DialectName {
  const name = new URLSearchParams(location.search).get("dialect") ?? "";
  return Object.hasOwn(DIALECTS, name) ? (name as DialectName) : "socket-io";
}

export function rememberDialect(name: DialectName): void {
  const address = new URL(location.href);
  address.searchParams.set("dialect", name);
  history.replaceState(null, "", address);
}
