package dev.patchbay.client.internal.dialect;

import dev.patchbay.client.internal.link.Attempt;
import dev.patchbay.client.internal.link.Link;

/** The wiring from a dialect's name to its link. */
public final class Dialects {
    private Dialects() {}

    public static Link link(Attempt attempt) {
        return switch (attempt.settings().dialect) {
            case SOCKET_IO -> new SocketIoLink(attempt);
            case SOCK_RPC -> new SockRpcLink(attempt);
            case JSON_EVENTS -> new JsonEventsLink(attempt);
            case JSON_RPC -> new JsonRpcLink(attempt);
            case SSE -> new SseLink(attempt);
        };
    }
}
