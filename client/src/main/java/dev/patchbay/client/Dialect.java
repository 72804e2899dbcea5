package dev.patchbay.client;

/** The wire protocols. Later versions may add some. */
public enum Dialect {
    /** Socket.IO 3 and 4 over a WebSocket, at {@code /socket.io/}. */
    SOCKET_IO,
    /** vue-sock-rpc's protocol, at {@code /_ws}. */
    SOCK_RPC,
    /** One named JSON object in each frame, at {@code /ws}. */
    JSON_EVENTS,
    /** JSON-RPC 2.0 over a WebSocket, at {@code /rpc}. */
    JSON_RPC,
    /** Server-Sent Events from {@code /events}, with calls as JSON-RPC over POST. */
    SSE
}
