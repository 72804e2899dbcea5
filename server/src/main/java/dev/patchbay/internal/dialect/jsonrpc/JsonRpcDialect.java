package dev.patchbay.internal.dialect.jsonrpc;

import dev.patchbay.internal.dialect.SocketConnection;
import dev.patchbay.internal.http.Router;
import dev.patchbay.internal.hub.Hub;
import dev.patchbay.internal.wire.Json;
import java.util.List;

/** JSON-RPC's way into the server. */
public final class JsonRpcDialect {
    public static final String NAME = "json-rpc";

    private JsonRpcDialect() {}

    public static void mount(Hub hub, Router router) {
        router.mount(hub.settings().jsonRpc(), exchange -> {
            if (exchange.head().method().equals("POST")) {
                RpcPost.serve(hub, exchange);
            } else if (exchange.head().wantsWebSocket()) {
                SocketConnection.accept(hub, exchange, List.of(), RpcSocket::new);
            } else {
                exchange.header("Allow", "POST")
                        .respond(405, RpcMessages.invalid(Json.NULL, "send a POST, or open a WebSocket"));
            }
        });
    }
}
