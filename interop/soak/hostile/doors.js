// Each way of making a call. Arguments are JSON text, so that huge ones need no objects here.
import { deflatedFrame, frame, head, readUntil, write } from "./wave.js";

export const SOCKET_IO_PATH = "/socket.io/?EIO=4&transport=websocket";

const socketIoCall = (name, args, id) => `42${id}["${name}",${args}]`;
const jsonRpcCall = (name, args, id) =>
  `{"jsonrpc":"2.0","id":${id},"method":"${name}","params":[${args}]}`;
const oneOrMany = (args, many) => (many ? `[${args}]` : args);

export function post(target, body) {
  const bytes = Buffer.from(body);
  return [head("POST", target, `Content-Length: ${bytes.length}`), bytes];
}

function overWebSocket(path, call, greet) {
  return {
    call,
    wrap: (wave, text) => (wave.compresses ? deflatedFrame(text) : frame(text)),
    async open(wave) {
      const socket = await wave.webSocket(path);
      await greet?.(socket);
      return { socket, send: (wrapped) => write(socket, wrapped) };
    },
  };
}

function overPost(call, findTarget) {
  return {
    call,
    wrap: (wave, text) => Buffer.from(text),
    async open(wave) {
      const socket = wave.open();
      const target = await findTarget(wave, socket);
      const send = (body) =>
        write(socket, head("POST", target, `Content-Length: ${body.length}`), body);
      return { socket, target, send };
    },
  };
}

async function joinByWebSocket(socket) {
  socket.write(frame("40"));
  await readUntil(socket, /4[04]\{/);
}

async function joinByPolling(wave, socket) {
  const target = await wave.pollingSession(socket);
  await write(socket, ...post(target, "40"), head("GET", target));
  await readUntil(socket, /4[04]\{|HTTP\/1.1 [45]/);
  return target;
}

/**
 * `call(name, args, id, many)` gives a call's text, `wrap(wave, text)` its bytes, and `open(wave)`
 * a client with its paused `socket` and `send(bytes)`.
 */
export const DOORS = {
  socketIo: overWebSocket(SOCKET_IO_PATH, socketIoCall, joinByWebSocket),
  sockRpc: overWebSocket(
    "/_ws?resume=",
    (name, args, id, many) =>
      `{"messageType":32,"id":"${id}","cmd":"${name}","payload":${oneOrMany(args, many)}}`,
  ),
  jsonEvents: overWebSocket(
    "/ws",
    (name, args, id, many) => `{"identifier":"${name}","arguments":${oneOrMany(args, many)}}`,
  ),
  jsonRpc: overWebSocket("/rpc?resume=", jsonRpcCall),
  polling: overPost(socketIoCall, joinByPolling),
  jsonRpcPost: overPost(jsonRpcCall, () => "/rpc"),
};

export const EVERY_DOOR = Object.values(DOORS);
export const WEB_SOCKETS = [DOORS.socketIo, DOORS.sockRpc, DOORS.jsonEvents, DOORS.jsonRpc];
