package dev.patchbay.internal.dialect.sse;

import dev.patchbay.Refusal;
import dev.patchbay.internal.dialect.SocketConnection;
import dev.patchbay.internal.http.Router;
import dev.patchbay.internal.hub.Hub;

/** The way into the server for Server-Sent Events. */
public final class SseDialect {
    public static final String NAME = "sse";

    private SseDialect() {}

    public static void mount(Hub hub, Router router) {
        router.mount(hub.settings().sse(), exchange -> {
            if (!exchange.head().method().equals("GET")) {
                exchange.header("Allow", "GET").refuse(new Refusal(405, "an event stream is opened with GET"));
                return;
            }
            try {
                hub.checkCapacity(exchange.head());
            } catch (Refusal notNow) {
                SseStream.comeBackLater(hub, exchange, notNow.getMessage());
                return;
            }
            String namespace = SocketConnection.namespaceOf(exchange.head());
            SseFormat format = SseFormat.named(exchange.head().query("format"));
            new SseStream(hub, exchange, namespace, format).join();
        });
    }
}
