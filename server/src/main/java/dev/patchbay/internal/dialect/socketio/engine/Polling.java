package dev.patchbay.internal.dialect.socketio.engine;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import dev.patchbay.DisconnectReason;
import dev.patchbay.internal.dialect.socketio.engine.EngineEndpoint.Rejection;
import dev.patchbay.internal.loop.Timer;
import dev.patchbay.internal.transport.Closure;
import dev.patchbay.internal.transport.Exchange;
import dev.patchbay.internal.transport.Outbox;
import dev.patchbay.internal.transport.Sink;
import dev.patchbay.internal.wire.EngineVersion;
import dev.patchbay.internal.wire.Frame;
import dev.patchbay.internal.wire.PollingBody;
import dev.patchbay.internal.wire.WireException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The long-polling transport of one session: a GET that waits for packets, and POSTs that bring them. Loop-owned. */
final class Polling implements Sink {
    private static final Frame NOOP = Frame.text("6");
    private static final int MAX_RESPONSE_BYTES = 1 << 20;

    /** A client pauses polling to upgrade, and cannot while a poll is open. This bounds that wait, without a spin. */
    private static final int PROBING_POLL_MILLIS = 100;

    /** How long a goodbye waits for a poll that was sent before it on another socket, and has been overtaken. */
    private static final int LAST_POLL_MILLIS = 100;

    private final EngineSession session;
    private final Timer release;
    private @Nullable Exchange poll;

    /** Held back while the session is not reading: a client sends no more until it is answered. */
    private @Nullable Exchange post;

    private @Nullable Probe probe;
    private @Nullable Runnable afterLastPoll;
    private boolean probed;
    private boolean closed;

    Polling(EngineSession session) {
        this.session = session;
        this.release = session.loop().timer(this::releasePoll);
    }

    void serve(Exchange exchange) {
        String method = exchange.head().method();
        exchange.header("Cache-Control", "no-store");
        if (closed) {
            Rejection.UNKNOWN_SESSION.send(exchange);
        } else if (method.equals("GET")) {
            onPoll(exchange);
        } else if (method.equals("POST")) {
            onPost(exchange);
        } else {
            Rejection.BAD_REQUEST.send(exchange, 400, "long polling takes GET and POST");
        }
    }

    @Override
    public boolean isWritable() {
        return poll != null;
    }

    @Override
    public void write(Outbox outbox) {
        List<Frame> messages = new ArrayList<>();
        long before = outbox.bytes();
        while (outbox.peek() != null && before - outbox.bytes() < MAX_RESPONSE_BYTES) {
            messages.add(requireNonNull(outbox.poll()));
            // A client closes before it handles events that come with the close, and would get them again on resuming.
            if (EngineSession.CLOSE.equals(outbox.peek())) {
                break;
            }
        }
        answerPoll(messages);
    }

    @Override
    public void close(Closure closure) {
        closed = true;
        session.unlist();
        answerPoll(List.of(EngineSession.CLOSE));
        resume();
        if (probe != null) {
            probe.abandon();
        }
    }

    /** Answers a POST that was held back. */
    void resume() {
        if (post != null) {
            // Engine.IO's own server calls this HTML, because old browsers would offer plain text as a download.
            post.respond(200, "text/html", "ok".getBytes(US_ASCII));
            post = null;
        }
    }

    /** Ends an open poll with nothing. */
    void releasePoll() {
        answerPoll(List.of(NOOP));
    }

    /** The client has said goodbye. Its last poll ends with nothing, not with an error. */
    void closeAfterLastPoll(Runnable close) {
        if (poll == null) {
            afterLastPoll = close;
            session.loop().after(LAST_POLL_MILLIS, close);
        } else {
            releasePoll();
            close.run();
        }
    }

    /** Returns false if another WebSocket is already being tried. */
    boolean beginProbe(Probe candidate) {
        if (probe == null) {
            probe = candidate;
        }
        return probe == candidate;
    }

    void onProbed() {
        probed = true;
        session.outbox().flush();
        releasePoll();
    }

    void endProbe() {
        probe = null;
        probed = false;
    }

    /** The session has moved to a WebSocket. */
    void retire() {
        releasePoll();
        resume();
    }

    private void onPoll(Exchange exchange) {
        if (poll != null) {
            fail(exchange, Closure.violation("two polls are open at once"));
            return;
        }
        poll = exchange;
        if (afterLastPoll != null) {
            closeAfterLastPoll(afterLastPoll);
            return;
        }
        exchange.onAbort(() -> session.loop().run(() -> {
            if (poll == exchange) {
                poll = null;
                session.abort(Closure.LOST);
            }
        }));
        if (probed) {
            release.setAt(session.loop().now() + PROBING_POLL_MILLIS);
        }
        session.outbox().flush();
    }

    private void onPost(Exchange exchange) {
        if (post != null) {
            fail(exchange, Closure.violation("two posts are open at once"));
            return;
        }
        try {
            decode(exchange, packet -> session.receive(packet.bytes(), packet.binary()));
        } catch (WireException fault) {
            fail(exchange, Closure.of(fault, session.limits()));
            return;
        }
        post = exchange;
        if (closed || (session.isReading() && afterLastPoll == null)) {
            resume();
        }
    }

    private void decode(Exchange exchange, Consumer<PollingBody.Packet> packets) {
        byte[] body = exchange.body();
        if (body == null) {
            throw new WireException(WireException.Fault.TOO_LARGE, "a request's body is too large");
        }
        if (session.version() == EngineVersion.V4) {
            PollingBody.V4.decode(body, packets);
            return;
        }
        // The text format begins with a digit, and the binary one with a 0 or a 1 byte.
        boolean binary = body.length > 0 && (body[0] == 0 || body[0] == 1);
        (binary ? PollingBody.V3_BINARY : PollingBody.V3_TEXT).decode(body, packets);
    }

    private void fail(Exchange exchange, Closure closure) {
        session.abort(closure);
        int status = closure.reason() == DisconnectReason.MESSAGE_TOO_LARGE ? 413 : 400;
        Rejection.BAD_REQUEST.send(exchange, status, closure.text());
    }

    private void answerPoll(List<Frame> messages) {
        Exchange open = poll;
        if (open == null) {
            return;
        }
        poll = null;
        release.cancel();
        PollingBody format = formatFor(messages);
        String type = format == PollingBody.V3_BINARY ? "application/octet-stream" : "text/plain; charset=UTF-8";
        open.header("X-Content-Type-Options", "nosniff").respond(200, type, format.encode(messages));
    }

    private PollingBody formatFor(List<Frame> messages) {
        if (session.version() == EngineVersion.V4) {
            return PollingBody.V4;
        }
        boolean binary =
                messages.stream().anyMatch(message -> message.next() != null || message.kind() == Frame.Kind.BINARY);
        return binary && session.head().query("b64") == null ? PollingBody.V3_BINARY : PollingBody.V3_TEXT;
    }
}
