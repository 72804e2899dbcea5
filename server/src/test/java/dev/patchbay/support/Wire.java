package dev.patchbay.support;

/** The ways to connect that can resume. */
public enum Wire {
    SOCKET_IO,
    POLLING,
    JSON_RPC,
    SOCK_RPC,
    SSE;

    Link open(TestServer server, Link.Request request) {
        return switch (this) {
            case SOCKET_IO -> new SocketIoLink(Pipe.socket(server, SocketIoClient.TARGET + request.tag()), request);
            case POLLING -> new SocketIoLink(new PollingPipe(server, request.tag()), request);
            case JSON_RPC -> new JsonRpcLink(Pipe.socket(server, "/rpc" + request.resumeQuery()));
            case SOCK_RPC -> new SockRpcLink(Pipe.socket(server, "/_ws" + request.resumeQuery()));
            case SSE -> new SseLink(Pipe.narrowSocket(server), request);
        };
    }
}
