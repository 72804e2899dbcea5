// wsem is not on npm. The first test sends its frames; the others run the script that we serve.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { runInNewContext } from "node:vm";
import { connect } from "../socketio/support/client.js";
import { Inbox } from "../support/inbox.js";
import { publish } from "./support/backend.js";

/** Runs `/wsem.js` as a script tag would, and gives it a connected socket. */
export async function connectWsem(test, server, version, options) {
  const response = await fetch(`${server.url}/wsem.js`);
  assert.match(response.headers.get("content-type"), /javascript/);
  const window = {};
  window.window = window;
  runInNewContext(await response.text(), window);

  const client = await connect(test, server, variantOf(version), options);
  // Registrations get no ack, but the server takes a client's events in order.
  const roundTrip = () => client.call("echo", null);
  return { wsem: new window.WsEventMgr(client.socket), client, roundTrip };
}

function variantOf(version) {
  return { version, transports: ["polling", "websocket"] };
}

export function describeWsem(server) {
  for (const version of [2, 4]) {
    describe(`wsem over client ${version}`, () => {
      it("delivers once from any number of registrations until one unregistration", async (t) => {
        const client = await connect(t, server, variantOf(version));
        const todos = client.listen("todo");
        const last = client.listen("feed:last");
        client.emit("wsem:unregister", "feed:never");
        client.emit("wsem:register", "feed:last");
        client.emit("wsem:register", "todo");
        client.emit("wsem:register", "todo");
        await client.call("publish", { topic: "todo", data: "milk" });
        assert.equal(await todos.next(), "milk");

        client.emit("wsem:unregister", "todo");
        await client.call("publish", { topic: "todo", data: "eggs" });
        await client.call("publish", { topic: "feed:last", data: "end" });
        await last.next();
        assert.deepEqual(todos.unread, []);
      });

      it("/wsem.js stays registered until an event's last listener ends", async (t) => {
        const { wsem, client, roundTrip } = await connectWsem(t, server, version);
        const onTheWire = client.listen("todo");
        const heard = new Inbox("wsem's listeners");
        const first = (todo) => heard.put(["first", todo]);
        const second = (todo) => heard.put(["second", todo]);
        wsem.on("todo", first);
        wsem.on("todo", second);
        wsem.on("feed:last", (value) => heard.put(["last", value]));

        wsem.end("todo", first);
        wsem.emit("publish", { topic: "todo", data: "milk" });
        assert.deepEqual(await heard.next(), ["second", "milk"]);

        wsem.end("todo", second);
        await roundTrip();
        await publish(server, "todo", "eggs");
        await publish(server, "feed:last", "end");
        assert.deepEqual(await heard.next(), ["last", "end"]);
        assert.deepEqual(onTheWire.unread, ["milk"]);
      });

      it("/wsem.js registers again after a reconnect", async (t) => {
        const options = { reconnection: true, reconnectionDelay: 10 };
        const { wsem, client, roundTrip } = await connectWsem(t, server, version, options);
        const todos = new Inbox("the event todo");
        wsem.on("todo", (todo) => todos.put(todo));
        await roundTrip();

        client.socket.io.engine.close();
        await client.admitted();
        await roundTrip();
        await publish(server, "todo", "milk");
        assert.equal(await todos.next(), "milk");
      });
    });
  }
}
