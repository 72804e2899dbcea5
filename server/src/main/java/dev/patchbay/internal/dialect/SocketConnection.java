package dev.patchbay.internal.dialect;

import dev.patchbay.DisconnectReason;
import dev.patchbay.Refusal;
import dev.patchbay.internal.config.dialects.SockRpcSettings;
import dev.patchbay.internal.hub.Connection;
import dev.patchbay.internal.hub.Hub;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.loop.Timer;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.transport.Closure;
import dev.patchbay.internal.transport.Exchange;
import dev.patchbay.internal.transport.Link;
import dev.patchbay.internal.transport.Outbox;
import dev.patchbay.internal.transport.RequestHead;
import dev.patchbay.internal.wire.Frame;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.WireException;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A dialect's connection on a plain WebSocket: its outbox, ping frames and closing. Owned by its loop. */
public abstract class SocketConnection implements Link.Listener, Connection.Wire {
    private static final Frame PING = Frame.of(Frame.Kind.PING, new byte[0]);

    public final Hub hub;
    public final RequestHead head;
    public final Outbox outbox;
    public final Connection connection;

    private final Link link;
    private final Timer heartbeat;
    private boolean awaitingPong;
    private boolean closed;

    /** What a WebSocket connection is made from. */
    public record Opening(Hub hub, Loop loop, RequestHead head, Link link) {}

    protected SocketConnection(Opening opening, String dialect) {
        hub = opening.hub;
        head = opening.head;
        link = opening.link;
        outbox = hub.outboxes().create(opening.loop, link, this::abort);
        connection = hub.open(opening.loop, dialect, head, this);
        heartbeat = opening.loop.after(hub.settings().heartbeatMillis(), this::beat);
    }

    /**
     * Upgrades a request, and opens a connection on it.
     *
     * @param subprotocols those to choose from, or none to take the client's first
     */
    public static void accept(
            Hub hub, Exchange exchange, List<String> subprotocols, Function<Opening, SocketConnection> create) {
        RequestHead head = exchange.head();
        if (!head.wantsWebSocket()) {
            exchange.header("Upgrade", "websocket").refuse(new Refusal(426, "this path takes a WebSocket"));
            return;
        }
        hub.checkCapacity(exchange.head());
        // A broken query is refused here, where there is still a response to say so in.
        namespaceOf(head);
        exchange.upgrade(exchange.loop(), choose(head, subprotocols), link -> {
            SocketConnection opened = create.apply(new Opening(hub, exchange.loop(), head, link));
            opened.onOpen();
            return opened;
        });
    }

    /** The namespace that a request asks for. */
    public static String namespaceOf(RequestHead head) {
        String name = head.query("namespace");
        return name == null || name.isEmpty() ? "/" : SockRpcSettings.moduleName(name);
    }

    protected abstract void onOpen();

    protected abstract void onText(byte[] text);

    protected abstract void onBinary(byte[] data);

    /** The connection is ending. Called once, before its memberships end. */
    protected void onEnd() {}

    public final void send(Json message) {
        outbox.send(Frames.text(message));
    }

    /** Closes after what is queued has been sent. */
    public final void close(Closure closure) {
        outbox.close(closure);
        end(closure);
    }

    /** Closes with a code from which the client can read the failure's. */
    public final void refuse(Failure failure) {
        close(new Closure(DisconnectReason.SERVER_DISCONNECTED, 4000 + failure.code(), failure.message()));
    }

    public final boolean isClosed() {
        return closed;
    }

    /** Reads a message, and words the refusal if it is not JSON. */
    public final Json parse(byte[] text) {
        return Frames.parse(text, hub.limits());
    }

    @Override
    public final void onMessage(byte[] payload, boolean binary) {
        if (closed) {
            return;
        }
        // Any message shows life: a pong may be stuck behind a long upload.
        onPong();
        if (binary) {
            onBinary(payload);
        } else {
            onText(payload);
        }
    }

    @Override
    public final void onPong() {
        if (awaitingPong && !closed) {
            awaitingPong = false;
            heartbeat.setAt(connection.loop().now() + hub.settings().heartbeatMillis());
        }
    }

    @Override
    public final void onProgress() {
        onPong();
    }

    @Override
    public final void onBroken(WireException fault) {
        close(Closure.of(fault, hub.limits()));
    }

    @Override
    public final void onWritable() {
        outbox.flush();
    }

    @Override
    public final void onClosed() {
        abort(Closure.LOST);
    }

    @Override
    public final void setReading(boolean reading) {
        link.setReading(reading);
    }

    @Override
    public final void shut(Closure closure) {
        close(closure);
    }

    private void beat() {
        long now = connection.loop().now();
        if (!awaitingPong) {
            long extra = outbox.sendHeartbeat(PING, hub.settings().heartbeatMillis());
            awaitingPong = true;
            heartbeat.setAt(now + hub.settings().heartbeatTimeoutMillis() + extra);
        } else if (connection.isPaused()) {
            onPong();
        } else {
            abort(Closure.SILENT);
        }
    }

    @Override
    public final void abort(Closure closure) {
        outbox.abort(closure);
        end(closure);
    }

    private void end(Closure closure) {
        if (!closed) {
            closed = true;
            heartbeat.cancel();
            onEnd();
            connection.closed(closure.reason());
        }
    }

    private static @Nullable String choose(RequestHead head, List<String> served) {
        List<String> offered = Stream.of(
                        String.join(",", head.headers("sec-websocket-protocol")).split(",", -1))
                .map(String::strip)
                .filter(name -> !name.isEmpty())
                .toList();
        if (offered.isEmpty()) {
            return null;
        }
        return (served.isEmpty() ? offered : served)
                .stream()
                        .filter(offered::contains)
                        .findFirst()
                        .orElseThrow(
                                () -> new Refusal("none of the offered subprotocols is served: use one of " + served));
    }
}
