package dev.patchbay.internal.dialect.sse;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.patchbay.Refusal;
import dev.patchbay.internal.config.Limit;
import dev.patchbay.internal.hub.Connection;
import dev.patchbay.internal.hub.Credentials;
import dev.patchbay.internal.hub.Event;
import dev.patchbay.internal.hub.Failure;
import dev.patchbay.internal.hub.Hub;
import dev.patchbay.internal.hub.Invocation;
import dev.patchbay.internal.hub.Member;
import dev.patchbay.internal.hub.Peer;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.loop.Timer;
import dev.patchbay.internal.transport.Closure;
import dev.patchbay.internal.transport.Exchange;
import dev.patchbay.internal.transport.Link;
import dev.patchbay.internal.transport.Outbox;
import dev.patchbay.internal.transport.Sink;
import dev.patchbay.internal.wire.Frame;
import dev.patchbay.internal.wire.Json;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One event stream, which is one client. The response begins only when the client is in all its topics, so that a
 * refusal can be a status. Events wait in the outbox until then. Owned by the exchange's loop.
 */
final class SseStream implements Peer, Connection.Wire, Link.Listener {
    private static final Frame COMMENT = raw(": keep-alive\n\n");

    private final Hub hub;
    private final Exchange exchange;
    private final String namespace;
    private final SseFormat format;
    private final Outbox outbox;
    private final Connection connection;
    private final Timer keepAlive;
    private int topicsAwaited;
    private boolean streaming;
    private boolean ended;

    SseStream(Hub hub, Exchange exchange, String namespace, SseFormat format) {
        this.hub = hub;
        this.exchange = exchange;
        this.namespace = namespace;
        this.format = format;
        Loop loop = exchange.loop();
        this.outbox = new Outbox(
                loop,
                new NotYetOpen(),
                hub.limits().get(Limit.OUTBOUND_BYTES),
                () -> abort(Closure.slowReader(hub.limits())));
        this.connection = hub.open(loop, SseDialect.NAME, this);
        this.keepAlive = loop.timer(this::sendComment);
    }

    void join() {
        exchange.onAbort(this::onClosed);
        outbox.send(raw("retry: " + hub.settings().sse().retryMillis() + "\n\n"));
        connection.join(namespace, new Credentials(exchange.head(), Json.EMPTY_OBJECT), this);
    }

    @Override
    public void admitted(Member member) {
        if (lastEventId() != null) {
            outbox.send(format.block(Event.GAP, Json.EMPTY_OBJECT));
        }
        List<String> topics = exchange.head().queries("topic");
        topicsAwaited = topics.size() + 1;
        topics.forEach(topic -> member.subscribe(new Subscription(topic)));
        subscribed();
    }

    @Override
    public void refused(Failure failure) {
        if (!ended) {
            exchange.respond(failure.code(), failure.toJson());
            abort(Closure.DISCONNECTED);
        }
    }

    @Override
    public void deliver(Event event) {
        event.sendTo(outbox, format, namespace);
    }

    @Override
    public void report(Failure failure) {
        outbox.send(format.block(Failure.EVENT, failure.toJson()));
    }

    @Override
    public void dismissed() {
        outbox.send(format.block(Event.DISCONNECT, Json.EMPTY_OBJECT));
        close(Closure.DISCONNECTED);
    }

    /** A stream has no input. */
    @Override
    public void setReading(boolean reading) {}

    @Override
    public void stop() {
        close(Closure.STOPPING);
    }

    @Override
    public void onWritable() {
        outbox.flush();
    }

    @Override
    public void onClosed() {
        abort(Closure.LOST);
    }

    private @Nullable String lastEventId() {
        String header = exchange.head().header("last-event-id");
        String id = header == null || header.isEmpty() ? exchange.head().query("lastEventId") : header;
        return id == null || id.isEmpty() ? null : id;
    }

    private void subscribed() {
        if (--topicsAwaited == 0 && !ended) {
            beginResponse();
            keepAlive.setAt(exchange.loop().now() + hub.settings().sse().keepAliveMillis());
        }
    }

    private void beginResponse() {
        if (streaming) {
            return;
        }
        streaming = true;
        exchange.header("Cache-Control", "no-cache, no-transform").header("X-Accel-Buffering", "no");
        exchange.stream("text/event-stream; charset=utf-8", -1, link -> {
            outbox.switchTo(link);
            return this;
        });
    }

    private void sendComment() {
        outbox.send(COMMENT);
        keepAlive.setAt(exchange.loop().now() + hub.settings().sse().keepAliveMillis());
    }

    /** An error status would end an EventSource for good, so even a stream that never began ends as a stream. */
    private void close(Closure closure) {
        beginResponse();
        outbox.close(closure);
        end(closure);
    }

    private void abort(Closure closure) {
        outbox.abort(closure);
        end(closure);
    }

    private void end(Closure closure) {
        ended = true;
        keepAlive.cancel();
        connection.closed(closure.reason());
    }

    private static Frame raw(String text) {
        return Frame.of(Frame.Kind.RAW, text.getBytes(UTF_8));
    }

    private final class Subscription extends Invocation {
        Subscription(String topic) {
            super("subscribe", List.of(Json.of(topic)), topic.length());
        }

        @Override
        public boolean wantsReply() {
            return true;
        }

        @Override
        public void reply(List<Json> values) {
            subscribed();
        }

        @Override
        public void fail(Failure failure) {
            refused(failure);
        }
    }

    private final class NotYetOpen implements Sink {
        @Override
        public boolean isWritable() {
            return false;
        }

        @Override
        public void write(Outbox from) {
            throw new IllegalStateException("the stream has not begun");
        }

        @Override
        public void close(Closure closure) {
            exchange.refuse(new Refusal(503, closure.text()));
        }
    }
}
