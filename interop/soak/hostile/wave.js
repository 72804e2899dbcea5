// Raw sockets, since no client library will stall, lie or stop reading on request.
import { connect } from "node:net";
import { connect as connectSecurely } from "node:tls";
import { constants, deflateRawSync } from "node:zlib";

export const TEXT = 0x81;
export const BINARY = 0x82;
export const PING = 0x89;
export const FIRST_FRAGMENT = 0x01;
export const NEXT_FRAGMENT = 0x00;
const DEFLATED = 0x40;

const UPGRADE = [
  "Upgrade: websocket",
  "Connection: Upgrade",
  "Sec-WebSocket-Version: 13",
  "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==",
  "Sec-WebSocket-Extensions: permessage-deflate; client_no_context_takeover",
];

/** The mask is zero, so that many sockets can send the same buffer. */
export function frame(payload, first = TEXT) {
  const bytes = Buffer.from(payload);
  const lengthBytes = bytes.length < 126 ? 0 : bytes.length < 65_536 ? 2 : 8;
  const header = Buffer.alloc(2 + lengthBytes + 4);
  header[0] = first;
  header[1] = 0x80 | { 0: bytes.length, 2: 126, 8: 127 }[lengthBytes];
  if (lengthBytes === 2) {
    header.writeUInt16BE(bytes.length, 2);
  } else if (lengthBytes === 8) {
    header.writeUInt32BE(bytes.length, 6);
  }
  return Buffer.concat([header, bytes]);
}

export function deflatedFrame(payload) {
  const deflated = deflateRawSync(payload, { finishFlush: constants.Z_SYNC_FLUSH });
  return frame(deflated.subarray(0, -4), TEXT | DEFLATED);
}

export function head(method, target, ...headers) {
  return [`${method} ${target} HTTP/1.1`, "Host: 127.0.0.1", ...headers, "", ""].join("\r\n");
}

/** The sockets of one kind of bad client, which all end together. */
export class Wave {
  /** How many sockets got through to the server. */
  connected = 0;
  #sockets = new Set();
  #target;
  #over = false;

  constructor(target) {
    this.#target = target;
  }

  get compresses() {
    return this.#target.compress;
  }

  open() {
    const { hostname: host, port } = new URL(this.#target.url);
    const { ca } = this.#target;
    const socket = ca ? connectSecurely({ host, port, ca }) : connect({ host, port });
    this.#sockets.add(socket);
    // The server may end a bad client in whichever way.
    socket.on("error", () => {});
    socket.once("connect", () => this.connected++);
    socket.once("close", () => this.#sockets.delete(socket));
    if (this.#over) {
      socket.destroy();
    }
    return socket;
  }

  /** Sends the parts on a new socket, and drops what comes back. */
  async send(...parts) {
    await write(this.open().resume(), ...parts);
  }

  /** A socket that is no longer read once the server has answered the upgrade. */
  async webSocket(path, ...headers) {
    const socket = this.open();
    socket.write(head("GET", path, ...UPGRADE, ...headers));
    await readUntil(socket, /\r\n\r\n/);
    return socket;
  }

  /** Makes the handshake, and gives the target of the session's requests. */
  async pollingSession(socket, ...headers) {
    const path = "/socket.io/?EIO=4&transport=polling";
    socket.write(head("GET", path, ...headers));
    const [, sid] = await readUntil(socket, /"sid":"([^"]+)"|^HTTP\/1.1 [45]/);
    return `${path}&sid=${sid}`;
  }

  end() {
    this.#over = true;
    this.#sockets.forEach((socket) => socket.destroy());
  }
}

/** Resolves once the kernel has taken the parts, or the socket has ended. */
export async function write(socket, ...parts) {
  for (const part of parts) {
    if (!socket.destroyed) {
      await new Promise((resolve) => socket.write(part, resolve));
    }
  }
}

/** Gives the match, which is empty if the socket ends first, and leaves the socket paused. */
export function readUntil(socket, pattern) {
  return new Promise((resolve) => {
    let text = "";
    const finish = (match = []) => {
      socket.pause().off("data", read).off("close", ended);
      resolve(match);
    };
    const ended = () => finish();
    const read = (chunk) => {
      text += chunk.toString("latin1");
      const match = pattern.exec(text);
      if (match) {
        finish(match);
      }
    };
    socket.on("data", read).on("close", ended).resume();
    if (socket.destroyed) {
      finish();
    }
  });
}
