import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { Client, HTTPTransport, RequestManager, WebSocketTransport } from "@open-rpc/client-js";
import { AWKWARD_TEXT } from "../socketio/support/samples.js";
import { Inbox } from "../support/inbox.js";
import { within } from "../support/wait.js";
import { webSocketUrl } from "./support/backend.js";

/** `transportName` is "WebSocket" or "POST". */
export function connectJsonRpc(test, server, transportName, query = "") {
  const transport =
    transportName === "POST"
      ? new HTTPTransport(`${server.url}/rpc${query}`)
      : new WebSocketTransport(webSocketUrl(server, `/rpc${query}`));
  const client = new Client(new RequestManager([transport]));
  test.after(() => client.close());

  const notifications = new Inbox("JSON-RPC notifications");
  client.onNotification(({ method, params }) => notifications.put({ method, params }));
  const call = (method, params) =>
    within(client.request({ method, params }), () => `the result of ${method}`);
  return { client, call, notifications };
}

export function describeJsonRpc(server) {
  for (const transport of ["WebSocket", "POST"]) {
    describe(`@open-rpc/client-js over ${transport}`, () => {
      it("calls with parameters by position and by name", async (t) => {
        const { call } = connectJsonRpc(t, server, transport);
        assert.equal(await call("echo", [AWKWARD_TEXT]), AWKWARD_TEXT);
        assert.equal(await call("count", { to: 1 }), "done");
      });

      it("gets each kind of failure as its error", async (t) => {
        const { call } = connectJsonRpc(t, server, transport);
        await assert.rejects(call("fail"), { code: 400, message: "not today" });
        await assert.rejects(call("missing"), { code: -32601, message: /missing/ });
        await assert.rejects(call("count", { to: "many" }), { code: -32602 });
        await assert.rejects(call("crash"), { code: -32603, message: /^(?!.*secret detail)/ });
      });

      it("has each call of a batch answered", async (t) => {
        const { client, call } = connectJsonRpc(t, server, transport);
        await call("echo", ["connected"]);
        client.startBatch();
        const results = Promise.all([call("echo", [1]), call("count", { to: 1 })]);
        // The client queues a call only after it has awaited its connection.
        await new Promise(setImmediate);
        client.stopBatch();
        assert.deepEqual(await results, [1, "done"]);
      });

      it("runs a handler with a notification", async (t) => {
        const listener = connectJsonRpc(t, server, "WebSocket");
        await listener.call("rpc.subscribe", ["todo"]);
        const { client } = connectJsonRpc(t, server, transport);
        await client.notify({ method: "publish", params: { topic: "todo", data: "milk" } });
        assert.deepEqual(await listener.notifications.next(), { method: "todo", params: ["milk"] });
      });

      it("reaches a guarded namespace with its token", async (t) => {
        const { call } = connectJsonRpc(t, server, transport, "?namespace=/private&token=secret");
        assert.equal(await call("echo", ["inside"]), "inside");
      });

      if (transport === "WebSocket") {
        it("gets a task's progress as notifications", async (t) => {
          const { call, notifications } = connectJsonRpc(t, server, transport);
          assert.equal(await call("count", { to: 2 }), "done");
          assert.deepEqual(notifications.unread, [
            { method: "rpc.progress", params: { id: "0", value: 1 } },
            { method: "rpc.progress", params: { id: "0", value: 2 } },
          ]);
        });
      }
    });
  }
}
