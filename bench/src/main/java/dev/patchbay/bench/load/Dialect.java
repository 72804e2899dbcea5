package dev.patchbay.bench.load;

/** The ways to reach a server. */
public enum Dialect {
    SOCKET_IO("Socket.IO over WebSocket", "/socket.io/?EIO=4&transport=websocket"),
    SOCK_RPC("sock-rpc", "/_ws"),
    JSON_EVENTS("JSON events", "/ws"),
    JSON_RPC("JSON-RPC", "/rpc"),
    SSE("Server-Sent Events", "/events?topic=" + Crowd.ROOM),
    LONG_POLLING("Socket.IO over long polling", "/socket.io/?EIO=4&transport=polling");

    private final String title;
    final String path;

    Dialect(String title, String path) {
        this.title = title;
        this.path = path;
    }

    public String title() {
        return title;
    }

    public boolean canCall() {
        return this != SSE;
    }

    boolean isSocketIo() {
        return this == SOCKET_IO || this == LONG_POLLING;
    }

    /** The text of a call that wants a reply. The argument is JSON. */
    String call(long id, String event, String argument) {
        return switch (this) {
            case SOCKET_IO, LONG_POLLING -> "42" + id + "[\"" + event + "\"," + argument + "]";
            case SOCK_RPC ->
                "{\"messageType\":32,\"id\":\"" + id + "\",\"cmd\":\"" + event + "\",\"payload\":" + argument + "}";
            case JSON_EVENTS -> "{\"identifier\":\"" + event + "\",\"arguments\":" + argument + "}";
            case JSON_RPC ->
                "{\"jsonrpc\":\"2.0\",\"id\":" + id + ",\"method\":\"" + event + "\",\"params\":[" + argument + "]}";
            case SSE -> throw new IllegalStateException("an event stream cannot call");
        };
    }
}
