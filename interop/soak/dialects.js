// Just enough of each dialect to subscribe, call and count, at little cost to the client's CPU.
import { once } from "node:events";
import { Agent, request } from "node:http";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { WebSocket } from "ws";

/** Every message that a test counts holds one of these, so no frame needs parsing. */
export const NEWS = "~news~";
export const ECHO = "~echo~";

const PING = "2";
const PONG = "3";
const PACKET_SEPARATOR = "\x1e";
const json = JSON.stringify;

const SOCKET_IO = {
  path: "/socket.io/?EIO=4&transport=websocket",
  subscribe: (topic) => `421${json(["wsem:register", topic])}`,
  subscribed: "431[true]",
  echo: (value) => `422${json(["echo", value])}`,
};

const SOCK_RPC = {
  path: "/_ws?resume=",
  subscribe: (topic) => json({ messageType: 48, id: "s", topic }),
  subscribed: '"messageType":48',
  echo: (payload) => json({ messageType: 32, id: "e", cmd: "echo", payload }),
};

const JSON_EVENTS = {
  path: "/ws",
  subscribe: (topic) => json({ identifier: "subscribe", arguments: topic }),
  subscribed: '"data":true',
  echo: (value) => json({ identifier: "echo", arguments: value }),
};

const JSON_RPC = {
  path: "/rpc?resume=",
  subscribe: (topic) => json({ jsonrpc: "2.0", id: 1, method: "rpc.subscribe", params: [topic] }),
  subscribed: '"result":true',
  echo: (value) => json({ jsonrpc: "2.0", id: 2, method: "echo", params: [value] }),
};

/**
 * Each opens a client of a topic, and tells `observer` of `subscribed()`, `news()`, `echo()` and
 * `dropped(why)`. A client has `close()`, `reset()` and, if it can call, `echo(value)`.
 */
export const DIALECTS = {
  "Socket.IO": (...given) => openWebSocket(SOCKET_IO, ...given),
  "Socket.IO polling": openPolling,
  "sock-rpc": (...given) => openWebSocket(SOCK_RPC, ...given),
  "JSON events": (...given) => openWebSocket(JSON_EVENTS, ...given),
  "JSON-RPC": (...given) => openWebSocket(JSON_RPC, ...given),
  SSE: openEventStream,
};

/** Begins a handshake and never ends it: by turns, half a request and a session with no CONNECT. */
export async function abandonHandshake(url, turn) {
  if (turn % 2 === 0) {
    await (await fetch(`${url}/socket.io/?EIO=4&transport=polling`)).text();
    return;
  }
  const { hostname, port } = new URL(url);
  const socket = connect(port, hostname);
  await once(socket, "connect");
  socket.write("GET /ws HTTP/1.1\r\nUpgrade: webs");
  // The server ends it when its time is up, in whichever way.
  socket.on("error", () => {}).resume();
  socket.unref();
}

function observe(wire, frame, observer) {
  if (frame.includes(NEWS)) {
    observer.news();
  } else if (frame.includes(ECHO)) {
    observer.echo();
  } else if (frame.includes(wire.subscribed)) {
    observer.subscribed();
  }
}

function answerSocketIo(packet, topic, send) {
  if (packet === PING) {
    send(PONG);
  } else if (packet.startsWith("0")) {
    send("40");
  } else if (packet.startsWith("40")) {
    send(SOCKET_IO.subscribe(topic));
  }
}

function openWebSocket(wire, url, topic, observer) {
  const options = { perMessageDeflate: false, skipUTF8Validation: true };
  const socket = new WebSocket(url.replace("http", "ws") + wire.path, options);
  let tcp;
  socket.once("upgrade", (response) => {
    tcp = response.socket;
  });
  socket.on("error", (error) => observer.dropped(error.message));
  socket.on("close", (code, reason) => observer.dropped(`${code} ${reason}`));
  socket.on("message", (frame) => observe(wire, frame, observer));
  if (wire === SOCKET_IO) {
    const send = (packet) => socket.send(packet);
    socket.on("message", (frame) => answerSocketIo(frame.toString("latin1", 0, 2), topic, send));
  } else {
    socket.once("open", () => socket.send(wire.subscribe(topic)));
  }
  return {
    echo: (value) => socket.send(wire.echo(value)),
    close: () => socket.close(),
    reset: () => tcp.resetAndDestroy(),
  };
}

function openPolling(url, topic, observer) {
  const agent = new Agent({ keepAlive: true });
  let address = `${url}/socket.io/?EIO=4&transport=polling`;
  let stopped = false;
  let sending = Promise.resolve();
  const fail = (error) => observer.dropped(error.message);

  async function exchange(method, body) {
    const asked = request(address, { method, agent }).on("error", fail).end(body);
    const [response] = await once(asked, "response");
    const answer = await text(response);
    if (response.statusCode !== 200) {
      throw new Error(`${response.statusCode} ${answer}`);
    }
    return answer;
  }

  /** One at a time, as the protocol demands. */
  function send(packet) {
    sending = sending.then(() => stopped || exchange("POST", packet)).catch(fail);
    return sending;
  }

  async function poll() {
    const opening = await exchange("GET");
    address += `&sid=${JSON.parse(opening.slice(1)).sid}`;
    answerSocketIo(opening, topic, send);
    while (!stopped) {
      for (const packet of (await exchange("GET")).split(PACKET_SEPARATOR)) {
        observe(SOCKET_IO, packet, observer);
        answerSocketIo(packet, topic, send);
      }
    }
  }

  function reset() {
    stopped = true;
    agent.destroy();
  }

  poll().catch(fail);
  return {
    echo: (value) => send(SOCKET_IO.echo(value)),
    close: () => send(`41${PACKET_SEPARATOR}1`).then(reset),
    reset,
  };
}

function openEventStream(url, topic, observer) {
  const stream = request(`${url}/events?topic=${topic}`, { agent: false }).end();
  stream.on("error", (error) => observer.dropped(error.message));
  stream.once("response", (response) => {
    // A mark may be split between two chunks.
    let tail = "";
    response.setEncoding("latin1").on("data", (chunk) => {
      const pieces = (tail + chunk).split(NEWS);
      pieces.slice(1).forEach(() => observer.news());
      tail = pieces.at(-1).slice(-NEWS.length);
    });
    response.on("close", () => observer.dropped(`the stream ended (${response.statusCode})`));
    observer.subscribed();
  });
  return { close: () => stream.destroy(), reset: () => stream.socket.resetAndDestroy() };
}
