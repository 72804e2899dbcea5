package dev.patchbay.internal.dialect.sse;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.patchbay.internal.calls.Invocation;
import dev.patchbay.internal.hub.Connection;
import dev.patchbay.internal.hub.Credentials;
import dev.patchbay.internal.hub.Hub;
import dev.patchbay.internal.hub.Member;
import dev.patchbay.internal.hub.Peer;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.loop.Timer;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.namespaces.ServedClient;
import dev.patchbay.internal.recovery.Resume;
import dev.patchbay.internal.transport.Closure;
import dev.patchbay.internal.transport.Exchange;
import dev.patchbay.internal.transport.Link;
import dev.patchbay.internal.transport.Outbox;
import dev.patchbay.internal.transport.Sink;
import dev.patchbay.internal.wire.Frame;
import dev.patchbay.internal.wire.Json;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One event stream, which is one client. The response begins only when the client is in all its topics, so that a
 * refusal can be a status. Events wait in the outbox until then. Owned by the exchange's loop.
 */
final class SseStream implements Peer, Connection.Wire, Link.Listener {
    private static final String CONTENT_TYPE = "text/event-stream; charset=utf-8";
    private static final Frame COMMENT = raw(": keep-alive\n\n");

    /** The attribute that holds a stream's topics, so that the next one of its session can leave those it drops. */
    private static final String TOPICS = "patchbay:topics";

    private final Hub hub;
    private final Exchange exchange;
    private final String namespace;
    private final SseFormat format;
    private final Outbox outbox;
    private final Connection connection;
    private final Timer keepAlive;
    private @Nullable String sessionKey;
    private boolean recovered;
    private int topicsAwaited;
    private boolean streaming;
    private boolean ended;

    SseStream(Hub hub, Exchange exchange, String namespace, SseFormat format) {
        this.hub = hub;
        this.exchange = exchange;
        this.namespace = namespace;
        this.format = format;
        Loop loop = exchange.loop();
        this.outbox = hub.outboxes().create(loop, new NotYetOpen(), this::abort);
        this.connection = hub.open(loop, SseDialect.NAME, exchange.head(), this);
        this.keepAlive = loop.timer(this::sendComment);
    }

    /** An EventSource gives up for good on an error status, but comes back after a stream that ends. */
    static void comeBackLater(Hub hub, Exchange exchange, String why) {
        String body = "retry: " + hub.settings().sse().retryMillis() + "\n: " + why + "\n\n";
        exchange.header("Cache-Control", "no-store").respond(200, CONTENT_TYPE, body.getBytes(UTF_8));
    }

    void join() {
        String[] last = Objects.requireNonNullElse(lastEventId(), "").split("\\.", 2);
        exchange.onAbort(this::onClosed);
        outbox.send(raw("retry: " + hub.settings().sse().retryMillis() + "\n\n"));
        Resume resume = new Resume(last[0], last.length == 2 ? last[1] : "", outbox);
        connection.join(namespace, new Credentials(exchange.head(), resume), this);
    }

    @Override
    public void admitted(Member member) {
        sessionKey = member.sessionKey();
        recovered = member.isRecovered();
        // An id at once, so that a client which drops before its first event can resume too.
        String id = sessionKey == null
                ? ""
                : "id: " + sessionKey + "." + member.welcome().stringField("offset") + "\n";
        if (lastEventId() != null && !recovered) {
            outbox.send(raw(id).followedBy(format.block(Event.GAP, Json.EMPTY_OBJECT)));
        } else if (sessionKey != null && !recovered) {
            outbox.send(raw(id + "\n"));
        }
        List<String> topics = exchange.head().queries("topic");
        topicsAwaited = topics.size() + 1;
        topics.forEach(topic -> member.subscribe(new Subscription(topic)));
        if (sessionKey == null) {
            subscribed();
        } else {
            member.runInTurn(new Subscription(TOPICS), () -> keepOnly(member.client(), topics));
        }
    }

    @Override
    public void refused(Failure failure) {
        if (ended) {
            return;
        }
        if (failure.kind() == Failure.Kind.UNAVAILABLE) {
            comeBackLater(hub, exchange, failure.message());
        } else {
            exchange.respond(failure.code(), failure.toJson());
        }
        // A client that asked for one topic too many can still resume without it.
        abort(recovered ? Closure.LOST : Closure.DISCONNECTED);
    }

    @Override
    public void deliver(Event event) {
        Frame block = event.frames(format, namespace);
        if (sessionKey == null) {
            outbox.send(block);
            return;
        }
        Frame withId = raw("id: " + sessionKey + "." + event.offset() + "\n").followedBy(block);
        outbox.send(block.isDroppable() ? withId.asDroppable() : withId);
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
    public void shut(Closure closure) {
        close(closure);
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

    /** Runs on a worker, after the subscriptions. If one was refused, the session stays as it was. */
    private static void keepOnly(ServedClient client, List<String> topics) {
        if (!client.rooms().containsAll(topics)) {
            return;
        }
        String[] before = client.get(TOPICS, String[].class);
        Stream.of(before == null ? new String[0] : before)
                .filter(topic -> !topics.contains(topic))
                .forEach(client::unsubscribe);
        client.set(TOPICS, topics.toArray(String[]::new));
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
        exchange.stream(CONTENT_TYPE, -1, link -> {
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

    @Override
    public void abort(Closure closure) {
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
            comeBackLater(hub, exchange, closure.text());
        }
    }
}
