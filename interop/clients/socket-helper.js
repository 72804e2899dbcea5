// socket-helper is a server library, so its clients are plain Socket.IO ones.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { open } from "../socketio/support/client.js";

async function enterLobby(test, server, version) {
  // Over polling, the server hides a version 2 client's own id behind another.
  const variant = { version, transports: ["websocket"] };
  const client = open(test, server, variant, { namespace: "/lobby" });
  const messages = client.listen("message");
  await client.admitted();
  return { id: client.socket.id, client, messages };
}

async function assertAllHear(guests, type, payload) {
  for (const { messages } of guests) {
    assert.deepEqual(await messages.next(), { type, payload });
  }
}

export function describeSocketHelper(server) {
  describe("socket-helper's lobby", () => {
    it("tells clients 2 and 4 who comes, who says what, and who goes", async (t) => {
      const guests = [];
      const about = (guest) => ({ clientID: guest.id, clients: guests.map(({ id }) => id) });

      for (const version of [2, 4, 2, 4]) {
        const earlier = [...guests];
        const guest = await enterLobby(t, server, version);
        guests.push(guest);
        await assertAllHear([guest], "CONNECTION", about(guest));
        await assertAllHear(earlier, "NEW_CONNECTION", about(guest));
      }

      for (const guest of guests) {
        guest.client.emit("message", { type: "WAVE", payload: [2], dropped: true });
        await assertAllHear(guests, "MESSAGE", { ...about(guest), event: "WAVE", data: [2] });
      }

      while (guests.length > 1) {
        const guest = guests.shift();
        guest.client.socket.close();
        await assertAllHear(guests, "DISCONNECTION", about(guest));
      }
    });
  });
}
