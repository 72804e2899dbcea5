import assert from "node:assert/strict";
import { once } from "node:events";
import { WebSocket } from "ws";
import { webSocketUrl } from "../../clients/support/backend.js";
import { Inbox } from "../../support/inbox.js";
import { within } from "../../support/wait.js";

const HELLO = 0;
const STATUS = 34;
const START = 176;
const END = 180;
const ID = "b";
const DATA_PREFIX = Buffer.from([ID.length, ...Buffer.from(ID)]);

/** The client's end of one sock-rpc byte session, on a connection of its own. */
export class ByteSession {
  #socket;
  #arrivals = new Inbox("the byte session");
  #credit = 0;

  static async start(test, server, cmd, payload) {
    const session = new ByteSession(new WebSocket(webSocketUrl(server, "/_ws")));
    test.after(() => session.#socket.terminate());
    await within(once(session.#socket, "open"), () => "the WebSocket's opening");
    await session.#expect(HELLO);
    session.#send(START, { cmd, payload });
    session.#credit = (await session.#expect(START)).window;
    return session;
  }

  constructor(socket) {
    this.#socket = socket;
    socket.on("message", (data, isBinary) => {
      this.#arrivals.put(isBinary ? data.subarray(DATA_PREFIX.length) : JSON.parse(data));
    });
    socket.on("close", (code, reason) => this.#arrivals.put({ closed: `${code} ${reason}` }));
  }

  /** Sends the pieces as fast as credit comes, and returns the task's result. */
  async upload(pieces) {
    for (const piece of pieces) {
      while (this.#credit < piece.length) {
        this.#credit += (await this.#expect(STATUS)).credit;
      }
      this.#credit -= piece.length;
      this.#socket.send(Buffer.concat([DATA_PREFIX, piece]));
    }
    this.#send(END);
    const rest = await this.#arrivals.takeThrough(({ messageType }) => messageType !== STATUS);
    return payloadOf(rest.at(-1), END).response;
  }

  /** Hands over each piece, grants credit for it, and returns the task's result. */
  async download(onPiece) {
    let arrival = await this.#arrivals.next();
    while (Buffer.isBuffer(arrival)) {
      onPiece(arrival);
      this.#send(STATUS, { statusCode: 200, payload: { credit: arrival.length } });
      arrival = await this.#arrivals.next();
    }
    return payloadOf(arrival, END).response;
  }

  #send(messageType, fields) {
    this.#socket.send(JSON.stringify({ messageType, id: ID, ...fields }));
  }

  async #expect(messageType) {
    return payloadOf(await this.#arrivals.next(), messageType);
  }
}

function payloadOf(message, messageType) {
  const isExpected = message.messageType === messageType && !message.errors;
  assert.ok(isExpected, `Expected type ${messageType}, got ${JSON.stringify(message)}`);
  return message.payload;
}
