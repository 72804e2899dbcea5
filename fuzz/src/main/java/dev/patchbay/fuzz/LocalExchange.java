package dev.patchbay.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.transport.Closure;
import dev.patchbay.internal.transport.Exchange;
import dev.patchbay.internal.transport.Link;
import dev.patchbay.internal.transport.Outbox;
import dev.patchbay.internal.transport.RequestHead;
import dev.patchbay.internal.wire.Frame;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.Utf8;
import dev.patchbay.internal.wire.WireException;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A request and the link that it may become. It checks that whatever the server sends is well formed. */
final class LocalExchange implements Exchange, Link {
    private final Loop loop;
    private final RequestHead head;
    private final byte[] body;
    private Link.@Nullable Listener listener;
    private Runnable onAbort = () -> {};
    private boolean closed;

    LocalExchange(Loop loop, RequestHead head, byte[] body) {
        this.loop = loop;
        this.head = head;
        this.body = body;
    }

    void receive(byte[] message) {
        if (listener != null && !closed) {
            listener.onMessage(message, !Utf8.isValid(message, 0, message.length));
        }
    }

    void hangUp() {
        closed = true;
        if (listener == null) {
            onAbort.run();
        } else {
            listener.onClosed();
        }
    }

    @Override
    public Loop loop() {
        return loop;
    }

    @Override
    public RequestHead head() {
        return head;
    }

    @Override
    public byte[] body() {
        return body;
    }

    @Override
    public Exchange header(String name, String value) {
        return this;
    }

    @Override
    public void respond(int status, @Nullable String contentType, byte[] content) {
        check(content);
    }

    @Override
    public void onAbort(Runnable action) {
        onAbort = action;
    }

    @Override
    public void stream(String contentType, long length, Function<Link, Link.Listener> opened) {
        listener = opened.apply(this);
    }

    @Override
    public void upgrade(Loop owner, @Nullable String subprotocol, Function<Link, Link.Listener> opened) {
        listener = opened.apply(this);
    }

    @Override
    public void setReading(boolean reading) {}

    @Override
    public boolean isWritable() {
        return true;
    }

    @Override
    public void write(Outbox outbox) {
        Frame frame = requireNonNull(outbox.poll());
        if (frame.kind() == Frame.Kind.TEXT) {
            check(Arrays.copyOfRange(frame.bytes(), frame.payloadStart(), frame.end()));
        }
    }

    @Override
    public void close(Closure closure) {
        closed = true;
    }

    /** An error, because the loop would log an exception and go on. */
    private static void check(byte[] sent) {
        try {
            if (sent.length > 0 && (sent[0] == '{' || sent[0] == '[')) {
                Json.parse(sent, 500);
            }
        } catch (WireException broken) {
            throw new AssertionError("the server sent broken JSON: " + new String(sent, UTF_8), broken);
        }
        if (!Utf8.isValid(sent, 0, sent.length)
                || new String(sent, UTF_8).matches("(?s).*internal error \\(id [0-9a-f]{8}\\).*")) {
            throw new AssertionError("input caused an unexpected failure: " + new String(sent, UTF_8));
        }
    }
}
