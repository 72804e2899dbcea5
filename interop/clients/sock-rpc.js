// vue-sock-rpc is not on npm. These tests send the frames that it sends, and check the parts of
// each answer that it reads.
import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { describe, it } from "node:test";
import WebSocket from "ws";
import { AWKWARD_TEXT } from "../socketio/support/samples.js";
import { Inbox } from "../support/inbox.js";
import { within } from "../support/wait.js";
import { publish, webSocketUrl } from "./support/backend.js";

export const Type = {
  HELLO: 0,
  SESSION_START: 1,
  CALL: 32,
  STATUS: 34,
  SUBSCRIBE: 48,
  PUBLISH: 49,
  UNSUBSCRIBE: 50,
  SESSION_START_ERROR: 224,
};

/** Like vue-sock-rpc, it is ready when the socket opens, and ignores the hello. */
export async function connectSockRpc(test, server) {
  const socket = new WebSocket(webSocketUrl(server, "/_ws"));
  test.after(() => socket.close());
  const answers = new Inbox("sock-rpc answers");
  const statuses = new Inbox("sock-rpc status messages");
  const events = new Inbox("sock-rpc events");
  const inboxes = { [Type.STATUS]: statuses, [Type.PUBLISH]: events };
  socket.on("message", (text) => {
    const frame = JSON.parse(text);
    if (frame.messageType !== Type.HELLO) {
      (inboxes[frame.messageType] ?? answers).put(frame);
    }
  });
  await within(once(socket, "open"), () => "the WebSocket handshake");

  async function request(messageType, fields) {
    const id = randomBytes(6).toString("hex");
    socket.send(JSON.stringify({ messageType, id, ...fields }));
    const answer = await answers.next();
    assert.equal(answer.id, id);
    return answer;
  }
  const call = (cmd, fields) => request(Type.CALL, { cmd, payload: {}, ...fields });
  return { request, call, statuses, events };
}

// The client posts this body with no JSON content type, and takes no status but 200.
async function fetchTicket(server) {
  const response = await fetch(`${server.url}/_auth/_jwtAuth`, { method: "POST", body: "{}" });
  assert.equal(response.status, 200);
  const { userUUID, jwtTicketID } = await response.json();
  assert.match(userUUID, /./);
  assert.match(jwtTicketID, /./);
  return { userUUID, jwtTicketID };
}

function assertReply(answer, response) {
  assert.equal(answer.statusCode, 200);
  assert.deepEqual(answer.payload.response, response);
}

export function describeSockRpc(server) {
  describe("the frames of vue-sock-rpc", () => {
    it("calls with an object, a string or an array", async (t) => {
      const { call } = await connectSockRpc(t, server);
      for (const payload of [{ a: 1 }, AWKWARD_TEXT, [1, 2]]) {
        assertReply(await call("echo", { payload }), payload);
      }
    });

    it("shows its options to the handler", async (t) => {
      const { call } = await connectSockRpc(t, server);
      const options = { page: 2, sort: ["name"] };
      assertReply(await call("options", { options }), options);
    });

    it("gets status messages before a task's answer", async (t) => {
      const { call, statuses } = await connectSockRpc(t, server);
      const answer = await call("count", { payload: { to: 2 } });
      assertReply(answer, "done");
      assert.deepEqual(
        statuses.unread.map(({ id, payload }) => [id, payload.status]),
        [
          [answer.id, 1],
          [answer.id, 2],
        ],
      );
    });

    it("gets failures as strings, and never as the 401 that logs its user out", async (t) => {
      const { call, request } = await connectSockRpc(t, server);
      const refused = await call("fail");
      assert.deepEqual([refused.statusCode, refused.errors], [400, ["not today"]]);
      assert.equal((await call("missing")).statusCode, 404);
      assert.equal((await call("crash")).statusCode, 500);
      assert.equal((await call("echo", { moduleURI: "private" })).statusCode, 403);
      assert.equal((await request(Type.SUBSCRIBE, { topic: "secrets" })).statusCode, 403);
    });

    it("gets a topic's events, with no id, until it unsubscribes", async (t) => {
      const { request, events } = await connectSockRpc(t, server);
      await request(Type.SUBSCRIBE, { topic: "feed:last" });
      assert.equal((await request(Type.SUBSCRIBE, { topic: "todo" })).statusCode, 200);
      await publish(server, "todo", "milk");
      const { id, topic, payload } = await events.next();
      assert.deepEqual([id, topic, payload], [undefined, "todo", { publish: "milk" }]);

      assert.equal((await request(Type.UNSUBSCRIBE, { topic: "todo" })).statusCode, 200);
      await publish(server, "todo", "eggs");
      await publish(server, "feed:last", "end");
      assert.equal((await events.next()).topic, "feed:last");
    });

    it("starts a session with a ticket, and calls as its user", async (t) => {
      const { request, call } = await connectSockRpc(t, server);
      const started = await request(Type.SESSION_START, { payload: await fetchTicket(server) });
      assert.equal(started.statusCode, 200);
      assert.match(started.seshKey, /./);
      assertReply(await call("whoami", { seshKey: started.seshKey }), "guest");
    });

    it("is logged out by a used ticket or a dead session", async (t) => {
      const payload = await fetchTicket(server);
      const owner = await connectSockRpc(t, server);
      await owner.request(Type.SESSION_START, { payload });

      const { request, call } = await connectSockRpc(t, server);
      const refused = await request(Type.SESSION_START, { payload });
      assert.deepEqual([refused.messageType, refused.statusCode], [Type.SESSION_START_ERROR, 401]);
      assert.equal((await call("echo", { seshKey: "dead" })).statusCode, 401);
    });
  });
}
