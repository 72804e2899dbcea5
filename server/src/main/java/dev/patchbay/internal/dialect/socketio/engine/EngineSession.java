package dev.patchbay.internal.dialect.socketio.engine;

import static java.util.Objects.requireNonNull;

import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.model.Ids;
import dev.patchbay.internal.transport.Closure;
import dev.patchbay.internal.transport.Exchange;
import dev.patchbay.internal.transport.Link;
import dev.patchbay.internal.transport.Outbox;
import dev.patchbay.internal.transport.RequestHead;
import dev.patchbay.internal.transport.Sink;
import dev.patchbay.internal.wire.ByteWriter;
import dev.patchbay.internal.wire.EngineVersion;
import dev.patchbay.internal.wire.Frame;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.WireException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One Engine.IO connection, whichever transport carries it now. Owned by its loop. */
public final class EngineSession implements Link.Listener {
    static final Frame CLOSE = Frame.text("1");

    private final EngineEndpoint endpoint;
    private final Loop loop;
    private final EngineVersion version;
    private final RequestHead head;
    private final String id = Ids.next();
    private final Outbox outbox;
    private final Heartbeat heartbeat;
    private @Nullable EngineListener listener;

    /** Exactly one of these two is set. */
    private @Nullable Polling polling;

    private @Nullable Link link;
    private boolean reading = true;

    private EngineSession(
            EngineEndpoint endpoint, Loop loop, EngineVersion version, RequestHead head, @Nullable Link link) {
        this.endpoint = endpoint;
        this.loop = loop;
        this.version = version;
        this.head = head;
        this.link = link;
        Sink sink = link;
        if (sink == null) {
            polling = new Polling(this);
            sink = polling;
        }
        this.outbox = endpoint.outboxes.create(loop, sink, this::abort);
        this.heartbeat = new Heartbeat(this, endpoint.settings);
    }

    static EngineSession overWebSocket(
            EngineEndpoint endpoint, Loop loop, EngineVersion version, RequestHead head, Link link) {
        EngineSession session = new EngineSession(endpoint, loop, version, head, link);
        session.open();
        return session;
    }

    static void overPolling(EngineEndpoint endpoint, Loop loop, EngineVersion version, Exchange handshake) {
        EngineSession session = new EngineSession(endpoint, loop, version, handshake.head(), null);
        endpoint.sessions.put(session.id, session);
        requireNonNull(session.polling).serve(handshake);
        session.open();
    }

    /** The secret that polling requests name the session by. */
    public String id() {
        return id;
    }

    public Loop loop() {
        return loop;
    }

    public EngineVersion version() {
        return version;
    }

    /** The request that opened the session. */
    public RequestHead head() {
        return head;
    }

    public boolean isPolling() {
        return polling != null;
    }

    /** Takes whole Engine.IO packets. */
    public Outbox outbox() {
        return outbox;
    }

    public void setReading(boolean reading) {
        this.reading = reading;
        if (!reading && listener != null) {
            heartbeat.paused();
        }
        if (link != null) {
            link.setReading(reading);
        } else if (polling != null && reading) {
            polling.resume();
        }
    }

    /** Closes after what is queued has been sent. */
    public void close(Closure closure) {
        if (polling != null) {
            outbox.send(CLOSE);
        }
        outbox.close(closure);
        end(closure);
    }

    /** Closes without waiting for the client to read. */
    public void abort(Closure closure) {
        outbox.abort(closure);
        end(closure);
    }

    @Override
    public void onMessage(byte[] payload, boolean binary) {
        try {
            receive(binary ? version.binaryData(payload) : payload, binary);
        } catch (WireException fault) {
            onBroken(fault);
        }
    }

    @Override
    public void onProgress() {
        heartbeat.heard();
    }

    @Override
    public void onBroken(WireException fault) {
        close(Closure.of(fault, limits()));
    }

    @Override
    public void onWritable() {
        outbox.flush();
    }

    @Override
    public void onClosed() {
        abort(Closure.LOST);
    }

    /** Handles one packet from either transport. */
    void receive(byte[] packet, boolean binary) {
        if (listener == null) {
            return;
        }
        heartbeat.heard();
        if (binary) {
            listener.onBinary(packet);
            return;
        }
        switch (packet.length == 0 ? -1 : packet[0]) {
            case '4' -> listener.onText(packet);
            case '3' -> heartbeat.onPong();
            case '2' -> heartbeat.onPing(packet);
            case '1' -> leave();
            case '6' -> {}
            default -> throw new WireException("unknown Engine.IO packet type");
        }
    }

    /** A polling request that names this session. */
    void serve(Exchange exchange) {
        // A session whose time is up must not be revived by a request that comes before the next tick.
        loop.tick();
        if (polling == null) {
            EngineEndpoint.Rejection.BAD_REQUEST.send(exchange, 400, "the session has moved to a WebSocket");
        } else {
            cameBack();
            polling.serve(exchange);
        }
    }

    /** The client has made a second request, and so has had the answer to its handshake. */
    void cameBack() {
        if (listener != null) {
            listener.onCameBack();
        }
    }

    /** Null after an upgrade or the end. */
    @Nullable
    Polling upgradable() {
        return listener == null ? null : polling;
    }

    void upgradeTo(Link webSocket) {
        Polling old = requireNonNull(polling);
        polling = null;
        link = webSocket;
        old.retire();
        cameBack();
        webSocket.setReading(reading);
        outbox.switchTo(webSocket);
        requireNonNull(listener).onUpgraded();
    }

    /** No further request may name this session. */
    void unlist() {
        endpoint.sessions.remove(id);
    }

    boolean isReading() {
        return reading;
    }

    LimitSettings limits() {
        return endpoint.settings.limits();
    }

    private void open() {
        Json handshake = Json.object()
                .put("sid", id)
                .put("upgrades", Json.array(polling == null ? List.of() : List.of(Json.of("websocket"))))
                .put("pingInterval", endpoint.settings.heartbeatMillis())
                .put("pingTimeout", endpoint.settings.heartbeatTimeoutMillis())
                .put("maxPayload", limits().get(Limit.MESSAGE_BYTES))
                .build();
        outbox.send(
                new ByteWriter(handshake.size() + 1).put('0').json(handshake).toFrame(Frame.Kind.TEXT));
        // The handshake goes alone, as clients that read it by hand expect.
        outbox.flush();
        heartbeat.start();
        listener = endpoint.listeners.apply(this);
    }

    private void leave() {
        if (polling == null) {
            abort(Closure.LOST);
        } else {
            polling.closeAfterLastPoll(() -> abort(Closure.LOST));
            end(Closure.LOST);
        }
    }

    private void end(Closure closure) {
        EngineListener last = listener;
        listener = null;
        heartbeat.stop();
        if (polling == null) {
            unlist();
        }
        if (last != null) {
            last.onClosed(closure.reason());
        }
    }
}
