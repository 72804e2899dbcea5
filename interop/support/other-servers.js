// Servers that are not Patchbay, on one port: Socket.IO as it comes, and the plain forms of the other dialects.
import { createServer } from "node:http";
import { Server } from "socket.io";
import { WebSocketServer } from "ws";

const http = createServer((request, response) => {
  response.writeHead(200, { "Content-Type": "text/event-stream; charset=utf-8" });
  response.write("\ufeffdata:plain\r\n: a comment\r\ndata: text\r\n\r\nevent: score\rdata: 7\r\r");
});

const io = new Server(http, {
  connectionStateRecovery: {},
  maxHttpBufferSize: 5000,
  destroyUpgrade: false,
});
io.of("/private").use((socket, next) => {
  next(socket.handshake.auth.token === "secret" ? undefined : new Error("who are you?"));
});
io.on("connection", (socket) => {
  socket.on("echo", (value, ack) => ack(value));
  socket.on("wsem:register", (topic) => socket.join(topic));
  socket.on("publish", (room, event, value, ack) => ack(io.to(room).emit(event, value)));
  socket.on("ask", async (value, ack) => ack(await socket.emitWithAck("question", value)));
});

const answers = {
  "/rpc": ({ id, params }) => ({ jsonrpc: "2.0", id, result: params[0] }),
  "/ws": (frame) => ({ identifier: frame.identifier, data: frame.arguments }),
  "/_ws": ({ id, payload }) => ({ messageType: 32, id, payload: { response: payload } }),
};
const sockets = new WebSocketServer({ noServer: true });
http.on("upgrade", (request, stream, head) => {
  const answer = answers[request.url];
  if (answer) {
    sockets.handleUpgrade(request, stream, head, (socket) => {
      socket.on("message", (text) => socket.send(JSON.stringify(answer(JSON.parse(text)))));
    });
  }
});

http.listen(0, "127.0.0.1", () => console.log(http.address().port));
// The test's end closes this pipe, even if the test was killed.
process.stdin.on("end", () => process.exit()).resume();
