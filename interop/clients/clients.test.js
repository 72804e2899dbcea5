// Other people's clients, unmodified. The suites share one file, and so one server, which lets
// the rest run while the stream behind nginx sits idle.
import { describe } from "node:test";
import { useServer } from "../support/server.js";
import { describeJsonRpc } from "./json-rpc.js";
import { describeNginx } from "./nginx.js";
import { describeNuxtSocketIo } from "./nuxt-socket-io.js";
import { describeOnePublish } from "./one-publish.js";
import { describeSockRpc } from "./sock-rpc.js";
import { describeSocketHelper } from "./socket-helper.js";
import { describeNativeWebSocket } from "./vue-native-websocket.js";
import { describeVueRemote } from "./vue-remote.js";
import { describeVueSse } from "./vue-sse.js";
import { describeVuexIntegration } from "./vuex-integration.js";
import { describeWsem } from "./wsem.js";

describe("existing clients", { concurrency: 2 }, () => {
  const server = useServer("reference", "--sse-keep-alive", "2");

  describeNginx(server);

  describe("connected directly", { concurrency: 1 }, () => {
    // First, because it needs a lobby that no other suite has been in.
    describeSocketHelper(server);
    describeNativeWebSocket(server);
    describeVueRemote(server);
    describeVueSse(server);
    describeNuxtSocketIo(server);
    describeVuexIntegration(server);
    describeJsonRpc(server);
    describeSockRpc(server);
    describeWsem(server);
    describeOnePublish(server);
  });
});
