package dev.patchbay.internal.dialect.socketio.engine;

import dev.patchbay.internal.config.AppSettings;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.transport.Endpoint;
import dev.patchbay.internal.transport.Exchange;
import dev.patchbay.internal.transport.Outboxes;
import dev.patchbay.internal.transport.RequestHead;
import dev.patchbay.internal.wire.EngineVersion;
import dev.patchbay.internal.wire.Json;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;

/** Opens Engine.IO sessions, and takes each later request to its session's loop. Thread-safe. */
public final class EngineEndpoint implements Endpoint {
    /** The errors that Engine.IO numbers, with the messages that its clients know. */
    enum Rejection {
        UNKNOWN_TRANSPORT(0, "Transport unknown"),
        UNKNOWN_SESSION(1, "Session ID unknown"),
        BAD_HANDSHAKE_METHOD(2, "Bad handshake method"),
        BAD_REQUEST(3, "Bad request"),
        UNSUPPORTED_VERSION(5, "Unsupported protocol version");

        private final int code;
        private final String message;

        Rejection(int code, String message) {
            this.code = code;
            this.message = message;
        }

        void send(Exchange exchange) {
            send(exchange, 400, message);
        }

        void send(Exchange exchange, int status, String cause) {
            exchange.respond(
                    status,
                    Json.object().put("code", code).put("message", cause).build());
        }
    }

    final AppSettings settings;
    final Outboxes outboxes;
    final Function<EngineSession, EngineListener> listeners;

    /** Only the sessions that began with polling: no later request can name the others. */
    final Map<String, EngineSession> sessions = new ConcurrentHashMap<>();

    private final Consumer<RequestHead> checkCapacity;

    /** {@code checkCapacity} throws a {@link Refusal} if there is no room for another session */
    public EngineEndpoint(
            AppSettings settings,
            Outboxes outboxes,
            Consumer<RequestHead> checkCapacity,
            Function<EngineSession, EngineListener> listeners) {
        this.outboxes = outboxes;
        this.settings = settings;
        this.checkCapacity = checkCapacity;
        this.listeners = listeners;
    }

    @Override
    public void serve(Exchange exchange) {
        RequestHead head = exchange.head();
        String transport = head.query("transport");
        boolean webSocket = "websocket".equals(transport);
        String sid = head.query("sid");
        if (!webSocket && !"polling".equals(transport)) {
            Rejection.UNKNOWN_TRANSPORT.send(exchange);
        } else if (webSocket != head.wantsWebSocket()) {
            Rejection.BAD_REQUEST.send(exchange, 400, "transport=websocket and an Upgrade header go together");
        } else if (head.query("j") != null) {
            Rejection.BAD_REQUEST.send(exchange, 400, "JSONP is not served, because it evades the origin check");
        } else if (sid == null) {
            handshake(exchange, webSocket);
        } else {
            resume(exchange, sid, webSocket);
        }
    }

    /** A long post holds up its client's pong. */
    @Override
    public void receiving(RequestHead head) {
        String sid = head.query("sid");
        EngineSession session = sid == null ? null : sessions.get(sid);
        if (session != null) {
            session.loop().run(session::onProgress);
        }
    }

    private void handshake(Exchange exchange, boolean webSocket) {
        RequestHead head = exchange.head();
        String revision = head.query("EIO");
        if (!head.method().equals("GET")) {
            Rejection.BAD_HANDSHAKE_METHOD.send(exchange);
            return;
        }
        if (!"3".equals(revision) && !"4".equals(revision)) {
            Rejection.UNSUPPORTED_VERSION.send(exchange);
            return;
        }
        checkCapacity.accept(head);
        EngineVersion version = "3".equals(revision) ? EngineVersion.V3 : EngineVersion.V4;
        Loop loop = exchange.loop();
        if (webSocket) {
            exchange.upgrade(loop, null, link -> EngineSession.overWebSocket(this, loop, version, head, link));
        } else {
            EngineSession.overPolling(this, loop, version, exchange);
        }
    }

    private void resume(Exchange exchange, String sid, boolean webSocket) {
        EngineSession session = sessions.get(sid);
        if (session == null) {
            Rejection.UNKNOWN_SESSION.send(exchange);
        } else if (webSocket) {
            exchange.upgrade(session.loop(), null, link -> new Probe(session, link));
        } else {
            session.loop().run(() -> session.serve(exchange));
        }
    }
}
