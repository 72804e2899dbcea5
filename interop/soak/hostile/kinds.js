// The kinds of bad client. Each is bounded in sockets and bytes, and the wave's end cuts it short.
import { DOORS, EVERY_DOOR, SOCKET_IO_PATH, WEB_SOCKETS, post } from "./doors.js";
import {
  BINARY,
  FIRST_FRAGMENT,
  NEXT_FRAGMENT,
  PING,
  frame,
  head,
  readUntil,
  write,
} from "./wave.js";

const LONG_TASK = '{"to":1,"everyMs":60000}';
const SEPARATOR = "\x1e";

const list = (length, make) => Array.from({ length }, (_, index) => make(index));
const text = (length) => `"${"x".repeat(length)}"`;
const repeated = (item, bytes) => `${item},`.repeat(bytes / (item.length + 1)) + item;
const manyKeys = () => `{${list(100_000, (key) => `"${key.toString(36)}":0`)}}`;
const together = (length, make) => Buffer.concat(list(length, make));
const padding = (count) => list(count, (n) => `X-Padding-${n}: ${"x".repeat(1_000)}`);

/** Values of about a megabyte that take far more once they are parsed. */
const COSTLY_VALUES = [
  () => `[${repeated("{}", 980_000)}]`,
  () => `[${repeated("[]", 980_000)}]`,
  () => `[${repeated('{"a":{}}', 980_000)}]`,
  () => `[${repeated('"a"', 980_000)}]`,
  () => `[${repeated("0.1", 980_000)}]`,
  () => `[${repeated("[".repeat(100) + "]".repeat(100), 980_000)}]`,
  () => `[${repeated('{"":'.repeat(100) + "0" + "}".repeat(100), 980_000)}]`,
];

/** Clients at the doors in turn, which each send the same call so many times. */
function callers({ wave, crowd, pick }, { doors = EVERY_DOOR, clients, times, call, deaf }) {
  const calls = doors.map((door) => door.wrap(wave, door.call(call[0], call[1], 1, call[2])));
  const first = pick(list(doors.length, (index) => index));
  return crowd(clients, async (number) => {
    const index = (first + number) % doors.length;
    const { socket, send } = await doors[index].open(wave);
    if (!deaf) {
      socket.resume();
    }
    for (let sent = 0; sent < times; sent++) {
      await send(calls[index]);
    }
  });
}

/** Clients at the WebSocket doors in turn, which each send all of `bytesFor(door)`. */
function streamers({ wave, crowd }, clients, bytesFor, { deaf, doors = WEB_SOCKETS } = {}) {
  const bytes = doors.map(bytesFor);
  return crowd(clients, async (number) => {
    const { socket } = await doors[number % doors.length].open(wave);
    await write(deaf ? socket : socket.resume(), bytes[number % doors.length]);
  });
}

/** Each takes the `wave`, `crowd(count, act)` to run so many clients, and the seeded `pick`. */
export const KINDS = {
  "stalled-messages"(tools) {
    const part = frame("x".repeat(999_000)).subarray(0, 990_000);
    return streamers(tools, 160, () => part);
  },

  "stalled-fragments"(tools) {
    const next = frame("x".repeat(100), NEXT_FRAGMENT);
    const parts = Buffer.concat([frame("x", FIRST_FRAGMENT), together(9_000, () => next)]);
    return streamers(tools, 160, () => parts);
  },

  "stalled-attachments"(tools) {
    const places = list(100, (num) => JSON.stringify({ _placeholder: true, num }));
    const attachment = frame(Buffer.alloc(9_900), BINARY);
    const parts = [frame(`45100-["echo",[${places}]]`), together(99, () => attachment)];
    return streamers(tools, 160, () => Buffer.concat(parts), { doors: [DOORS.socketIo] });
  },

  "unfinished-bodies"({ wave, crowd }) {
    const body = Buffer.alloc(990_000, " ");
    const framings = [
      (target) => head("POST", target, "Content-Length: 999000"),
      (target) => head("POST", target, "Transfer-Encoding: chunked") + "f3e58\r\n",
    ];
    return crowd(160, async (number) => {
      const door = number % 4 === 0 ? DOORS.polling : DOORS.jsonRpcPost;
      const { socket, target } = await door.open(wave);
      await write(socket.resume(), framings[number % 3 === 0 ? 1 : 0](target), body);
    });
  },

  "unfinished-heads"({ wave, crowd }) {
    const part = head("GET", "/ws", ...padding(7)).slice(0, -2);
    return crowd(1_000, (number) => wave.send(number % 4 === 0 ? "" : part));
  },

  "huge-heads"({ wave, crowd }) {
    const tiny = list(900, (n) => `${n.toString(36)}:1`);
    const shapes = [tiny, padding(7), padding(15), padding(200)];
    return crowd(400, async (number) => {
      (await wave.webSocket("/ws", ...shapes[number % shapes.length])).resume();
    });
  },

  "huge-auth"({ wave, crowd, pick }) {
    const values = [text(980_000), manyKeys(), pick(COSTLY_VALUES)()];
    const packets = values.map((value) =>
      DOORS.socketIo.wrap(wave, `40{"token":"t","a":${value}}`),
    );
    return crowd(160, async (number) => {
      const socket = await wave.webSocket(SOCKET_IO_PATH);
      await write(socket.resume(), packets[number % packets.length]);
    });
  },

  "many-arguments"(tools) {
    const call = ["count", `${LONG_TASK}${",0".repeat(490_000)}`, true];
    return callers(tools, { clients: 6, times: 12, call });
  },

  "repetitive-json"(tools) {
    return callers(tools, { clients: 12, times: 3, call: ["echo", tools.pick(COSTLY_VALUES)()] });
  },

  "many-keys"(tools) {
    return callers(tools, { clients: 12, times: 3, call: ["echo", manyKeys()] });
  },

  "unanswered-questions"(tools) {
    const value = tools.pick([() => text(900_000), manyKeys, ...COSTLY_VALUES])();
    const call = ["ask", `{"timeoutMs":60000,"value":${value}}`];
    return callers(tools, { doors: [DOORS.socketIo, DOORS.jsonRpc], clients: 20, times: 4, call });
  },

  "tiny-packets"({ wave, crowd, pick }) {
    const packet = pick(["3", "6", '42["x"]', '421["echo",0]']);
    const body = Buffer.from(
      list(Math.floor(990_000 / (packet.length + 1)), () => packet).join(SEPARATOR),
    );
    return crowd(10, async () => {
      const { socket, send } = await DOORS.polling.open(wave);
      socket.resume();
      await send(body);
      await send(body);
    });
  },

  "tiny-calls"(tools) {
    const calls = (door) => together(20_000, (id) => frame(door.call("echo", "0", id)));
    return streamers(tools, 12, calls, { deaf: true });
  },

  "abandoned-handshakes"({ wave, crowd }) {
    const handshake = head("GET", "/socket.io/?EIO=4&transport=polling", ...padding(7));
    return crowd(50, async () => {
      const socket = wave.open();
      for (let made = 0; made < 100 && !socket.destroyed; made++) {
        socket.write(handshake);
        await readUntil(socket, /\r\n\r\n/);
      }
    });
  },

  rejoining(tools) {
    const round = [`42["count",${LONG_TASK}]`, '42["join","r"]', "41", "40"].map((p) => frame(p));
    const rounds = together(2_000, () => Buffer.concat(round));
    return streamers(tools, 4, () => rounds, { doors: [DOORS.socketIo] });
  },

  "long-tasks"(tools) {
    const calls = (door) => together(500, (id) => frame(door.call("count", LONG_TASK, id)));
    return streamers(tools, 100, calls);
  },

  "unread-replies"(tools) {
    return callers(tools, { clients: 60, times: 10, call: ["echo", text(500_000)], deaf: true });
  },

  async "unread-events"(tools) {
    const { wave, crowd } = tools;
    await crowd(100, async (number) => {
      if (number % 4 === 0) {
        const socket = wave.open();
        socket.write(head("GET", "/events?topic=feed:deaf"));
        await readUntil(socket, /\r\n\r\n/);
      } else {
        const door = EVERY_DOOR[number % 5];
        await (await door.open(wave)).send(door.wrap(wave, door.call("join", '"feed:deaf"', 1)));
      }
    });
    const call = ["publish", `{"topic":"feed:deaf","data":${text(200_000)}}`];
    await callers(tools, { doors: WEB_SOCKETS, clients: 2, times: 100, call });
  },

  "unread-pongs"(tools) {
    const ping = frame("x".repeat(125), PING);
    return streamers(tools, 8, () => together(60_000, () => ping), { deaf: true });
  },

  "unread-responses"({ wave, crowd }) {
    const requests = Buffer.from(head("GET", `/hello?name=${"x".repeat(3_000)}`).repeat(2_000));
    return crowd(20, () => write(wave.open(), requests));
  },

  "many-rooms"({ wave, crowd }) {
    return crowd(100, async (number) => {
      const door = WEB_SOCKETS[number % WEB_SOCKETS.length];
      const { socket } = await door.open(wave);
      const room = (id) => `"${`${socket.localPort}-${id}-`.padEnd(250, "x")}"`;
      const joins = together(1_010, (id) => frame(door.call("join", room(id), id)));
      await write(socket.resume(), joins);
    });
  },

  "many-parameters"({ wave, crowd }) {
    const targets = [
      `/socket.io/?${"a&".repeat(3_900)}EIO=4&transport=polling`,
      `/hello?${"a&".repeat(3_900)}name=x`,
      `/events?${list(450, (n) => `topic=feed:${n}`).join("&")}`,
      `/events?${list(1_900, (n) => n.toString(36)).join("&")}`,
    ];
    return crowd(400, (number) => wave.send(head("GET", targets[number % targets.length])));
  },

  "stored-outcomes"({ wave, crowd }) {
    const value = text(100_000);
    return crowd(10, async () => {
      const { socket } = await DOORS.jsonRpc.open(wave);
      socket.resume();
      for (let id = 0; id < 30 && !socket.destroyed; id++) {
        const call = DOORS.jsonRpc.call("echo", value, id);
        await write(socket, frame(`{"key":"${socket.localPort}-${id}",${call.slice(1)}`));
      }
    });
  },

  "full-batches"({ wave, crowd }) {
    const value = `[${repeated("{}", 9_000)}]`;
    const request = post("/rpc", `[${list(100, (id) => DOORS.jsonRpc.call("echo", value, id))}]`);
    return crowd(40, () => write(wave.open(), ...request));
  },
};
