// Makes the server act, without the help of the client under test.
import assert from "node:assert/strict";
import { PATIENCE_MS } from "../../support/wait.js";

export function webSocketUrl(server, path) {
  return server.url.replace("http", "ws") + path;
}

/** Calls a handler with one argument, over JSON-RPC by POST. `indent` is JSON.stringify's. */
export async function callHandler(server, namespace, method, argument, indent) {
  const response = await fetch(`${server.url}/rpc?namespace=${namespace}`, {
    method: "POST",
    body: JSON.stringify({ jsonrpc: "2.0", id: 1, method, params: [argument] }, null, indent),
    signal: AbortSignal.timeout(PATIENCE_MS),
  });
  const answer = await response.json();
  assert.ok("result" in answer, `${method} was answered with ${JSON.stringify(answer)}`);
  return answer.result;
}

/**
 * Resolves once the broker has the event, so publishes made in turn arrive in turn: those through
 * one node always, and those through several only with recovery.
 */
export async function publish(server, topic, data) {
  assert.equal(await callHandler(server, "/", "publish", { topic, data }), true);
}
