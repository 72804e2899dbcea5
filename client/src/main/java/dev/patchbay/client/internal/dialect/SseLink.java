package dev.patchbay.client.internal.dialect;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.patchbay.client.ClientException;
import dev.patchbay.client.internal.link.Address;
import dev.patchbay.client.internal.link.Attempt;
import dev.patchbay.client.internal.link.Failures;
import dev.patchbay.client.internal.link.Link;
import dev.patchbay.client.internal.link.Message;
import dev.patchbay.client.internal.link.Settings;
import dev.patchbay.client.internal.link.Values;
import dev.patchbay.internal.wire.Json;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * A stream of events, with each call as a JSON-RPC POST beside it. A stream's topics are fixed when it opens, so a
 * change of topics opens another, one change at a time, and a refusal is known to belong to that one.
 */
final class SseLink implements Link {
    private final Attempt attempt;
    private final Settings settings;
    private final Watchdog watchdog;
    private final Set<String> joined = new LinkedHashSet<>();

    /** Subscriptions and their ends, which wait for the stream to be open. */
    private final Deque<Message> changes = new ArrayDeque<>();

    private final Map<Message, CompletableFuture<?>> posts = new HashMap<>();

    private @Nullable EventStream stream;
    private boolean isReady;

    /** Set while a resumed session is short of topics whose events it would have got. */
    private boolean owesGap;

    /** Each POST is a client of its own, so emits keep their order only by waiting for each other. */
    private CompletableFuture<?> lastEmit = CompletableFuture.completedFuture(null);

    SseLink(Attempt attempt) {
        this.attempt = attempt;
        this.settings = attempt.settings();
        this.watchdog = new Watchdog(attempt, () -> {});
    }

    @Override
    public void open(@Nullable String token) {
        joined.addAll(attempt.topics());
        replaceStream(null, CompletableFuture.completedFuture(token));
    }

    @Override
    public CompletableFuture<?> send(Message message) {
        if (message.kind == Message.Kind.EMIT) {
            lastEmit = post(message);
            return lastEmit;
        } else if (message.kind == Message.Kind.CALL) {
            return call(message);
        }
        changes.add(message);
        attempt.execute(this::nextChange);
        return CompletableFuture.completedFuture(null);
    }

    @Override
    public void cancel(Message message) {
        CompletableFuture<?> post = posts.remove(message);
        if (post != null) {
            post.cancel(true);
        }
    }

    @Override
    public CompletableFuture<?> close() {
        abort();
        return lastEmit;
    }

    @Override
    public void abort() {
        watchdog.stop();
        List.copyOf(posts.keySet()).forEach(this::cancel);
        if (stream != null) {
            stream.hangUp();
        }
    }

    private CompletableFuture<Json> post(Message message) {
        CompletableFuture<@Nullable String> token =
                lastEmit.handle((done, thrown) -> done).thenCompose(done -> attempt.token());
        Address address = settings.address(settings.callPath).namespace(settings.namespace);
        CompletableFuture<Json> response = Posts.post(settings, address, token, JsonRpc.request(message));
        message.outcome.whenComplete((value, thrown) -> response.cancel(true));
        return response;
    }

    private CompletableFuture<?> call(Message message) {
        CompletableFuture<Json> response = post(message);
        posts.put(message, response);
        return response.whenCompleteAsync((json, thrown) -> settle(message, json, thrown), attempt);
    }

    private void settle(Message message, Json response, @Nullable Throwable thrown) {
        if (posts.remove(message) == null || message.outcome.isDone()) {
            return;
        } else if (thrown == null) {
            JsonRpc.settle(message, response.fields(), settings.values());
            return;
        }
        ClientException failure = Failures.typed(thrown, ClientException.Kind.DISCONNECTED, "the call failed");
        if (message.key != null && failure.kind() == ClientException.Kind.DISCONNECTED) {
            attempt.after(settings.firstDelay, () -> call(message));
        } else {
            message.refuse(failure);
        }
    }

    private void nextChange() {
        while (stream != null && stream.isOpen && !changes.isEmpty()) {
            Message change = changes.remove();
            if (joined.contains(change.name) == (change.kind == Message.Kind.SUBSCRIBE)) {
                change.reply(Json.TRUE);
            } else {
                replaceStream(change, attempt.token());
            }
        }
        if (owesGap && stream != null && stream.isOpen) {
            owesGap = false;
            attempt.gap();
        }
    }

    private void replaceStream(@Nullable Message change, CompletableFuture<@Nullable String> token) {
        if (stream != null) {
            stream.hangUp();
        }
        EventStream next = new EventStream(change);
        stream = next;
        token.thenAcceptAsync(next::open, attempt).whenComplete((opened, thrown) -> {
            if (thrown != null) {
                next.execute(() -> next.onEnd(thrown));
            }
        });
    }

    /** One request for the stream. Once another has taken its place, it is not heard. */
    private final class EventStream implements Executor {
        private final @Nullable Message change;
        private final Set<String> topics = new LinkedHashSet<>(joined);
        private final SseParser parser = new SseParser(settings, this::onBlock);
        private final Chunks body = new Chunks(this, this::onChunk);

        private CompletableFuture<?> exchange = CompletableFuture.completedFuture(null);
        private boolean isResuming;
        private boolean opensWithFirstBytes;
        private boolean isOpen;

        EventStream(@Nullable Message change) {
            this.change = change;
            if (change != null && !topics.remove(change.name)) {
                topics.add(change.name);
            }
        }

        @Override
        public void execute(Runnable job) {
            attempt.execute(() -> {
                if (equals(stream)) {
                    job.run();
                }
            });
        }

        void open(@Nullable String token) {
            Address address = settings.address(settings.pathOr("/events"))
                    .namespace(settings.namespace)
                    .token(token);
            topics.forEach(topic -> address.query("topic", topic));
            HttpRequest.Builder request = address.request().header("Accept", "text/event-stream");
            String lastId = attempt.position().offset;
            if (lastId != null) {
                request.header("Last-Event-ID", lastId);
            }
            isResuming = lastId != null;
            exchange = settings.http().sendAsync(request.build(), this::subscriberFor);
            exchange.whenCompleteAsync((response, thrown) -> onEnd(thrown), this);
            watchdog.start();
        }

        void hangUp() {
            body.cancel();
            exchange.cancel(true);
        }

        private HttpResponse.BodySubscriber<Void> subscriberFor(HttpResponse.ResponseInfo head) {
            String type = head.headers().firstValue("Content-Type").orElse("");
            if (head.statusCode() == 200 && type.startsWith("text/event-stream")) {
                execute(() -> onHead(head.headers().firstValue("Content-Length").isPresent()));
                return body;
            }
            return HttpResponse.BodySubscribers.mapping(Posts.boundedBody(settings), text -> {
                execute(() -> onRefused(head.statusCode(), text));
                return null;
            });
        }

        /**
         * Another server may send nothing until it has an event. Patchbay begins with the id to resume by, without
         * which a drop would be a gap, and answers with a complete response to tell a client to come back later.
         */
        private void onHead(boolean isComplete) {
            if (settings.isForeign) {
                onOpen();
            } else {
                opensWithFirstBytes = !isComplete;
            }
        }

        /** A server that cannot resume says so with an event, which reports the gap. */
        private void onOpen() {
            isOpen = true;
            watchdog.heard();
            joined.clear();
            joined.addAll(topics);
            if (!isReady) {
                isReady = true;
                attempt.ready(null, isResuming);
            } else if (!isResuming) {
                attempt.gap();
            }
            if (change != null) {
                change.reply(Json.TRUE);
            }
            nextChange();
        }

        private void onRefused(int status, byte[] text) {
            if (status < 400) {
                String problem = "the server answered with status " + status + " and no event stream";
                attempt.ended(new ClientException(ClientException.Kind.PROTOCOL, problem), false);
                return;
            }
            ClientException refusal = Posts.refusal(settings, status, text);
            if (!Failures.isFinal(refusal) || topics.isEmpty()) {
                attempt.ended(refusal, !Failures.isFinal(refusal));
                return;
            }
            if (change != null && change.kind == Message.Kind.SUBSCRIBE) {
                change.refuse(refusal);
            } else if (isReady) {
                // A topic that was open to the client no longer is. The next attempt finds out which.
                attempt.ended(refusal, true);
                return;
            } else {
                // The connection asks for each topic again once it is ready.
                joined.clear();
                owesGap = attempt.position().offset != null;
            }
            replaceStream(null, attempt.token());
        }

        private void onChunk(byte[] chunk) {
            if (opensWithFirstBytes && !isOpen && chunk.length > 0) {
                onOpen();
            }
            watchdog.heard();
            parser.read(chunk);
        }

        private void onBlock(@Nullable String id, String name, @Nullable String data) {
            if (id != null) {
                attempt.position().offset = id.isEmpty() ? null : id;
            }
            if (data == null) {
                return;
            } else if (name.equals("patchbay:disconnect")) {
                attempt.ended(
                        new ClientException(ClientException.Kind.DISCONNECTED, "the server disconnected the client"),
                        false);
                return;
            }
            Json json = Values.parseOrNull(data.getBytes(UTF_8));
            attempt.event(name, List.of(json == null ? Json.of(data) : json), null);
        }

        private void onEnd(@Nullable Throwable thrown) {
            attempt.ended(
                    thrown == null
                            ? new ClientException(ClientException.Kind.DISCONNECTED, "the server ended the stream")
                            : Failures.typed(thrown, ClientException.Kind.DISCONNECTED, "the stream failed"),
                    true);
        }
    }
}
