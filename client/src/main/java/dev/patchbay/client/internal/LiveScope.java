package dev.patchbay.client.internal;

import dev.patchbay.client.ClientException;
import dev.patchbay.client.Event;
import dev.patchbay.client.Scope;
import dev.patchbay.client.StatusChange;
import dev.patchbay.client.Store;
import dev.patchbay.client.StoreBinding;
import dev.patchbay.client.StoreConfig;
import dev.patchbay.client.Subscription;
import dev.patchbay.client.TopicSubscription;
import dev.patchbay.client.internal.link.Message;
import dev.patchbay.client.internal.link.Promise;
import dev.patchbay.client.internal.link.Values;
import dev.patchbay.internal.wire.Json;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Adds things to a connection, and remembers how to take each away. Thread-safe. */
class LiveScope implements Scope {
    final Dialer dialer;

    private final Values values;
    private final Set<Owned> owned = ConcurrentHashMap.newKeySet();
    private volatile boolean isClosed;
    private volatile Subscription placeInParent = () -> {};

    LiveScope(Dialer dialer) {
        this.dialer = dialer;
        this.values = dialer.settings.values();
    }

    @Override
    public CallBuilder prepare(String event, @Nullable Object... arguments) {
        return new CallBuilder(this, dialer.outbox.message(Message.Kind.CALL, event, values.arguments(arguments)));
    }

    @Override
    public CompletableFuture<Void> emit(String event, @Nullable Object... arguments) {
        requireOpen();
        Promise<Json> written =
                dialer.outbox.submit(dialer.outbox.message(Message.Kind.EMIT, event, values.arguments(arguments)));
        // Few look at this future, and a lost event must not go unnoticed.
        written.whenComplete((done, thrown) -> {
            if (thrown instanceof ClientException failure) {
                dialer.loop.execute(() -> dialer.listeners.error(failure));
            }
        });
        return written.map(done -> null);
    }

    @Override
    public Subscription on(String event, Consumer<Event> listener) {
        return listen(event, listener::accept);
    }

    @Override
    public <T> Subscription once(String event, Class<T> type, Consumer<T> listener) {
        // The event may come before this method has its subscription.
        CompletableFuture<Event> first = new CompletableFuture<>();
        Subscription subscription = listen(event, received -> {
            if (first.complete(received)) {
                listener.accept(received.argument(0).as(type));
            }
        });
        first.thenRun(subscription::close);
        return subscription;
    }

    @Override
    public Subscription onAny(Consumer<Event> listener) {
        return own(null, dialer.listeners.events.add(listener::accept));
    }

    @Override
    public void off(String event) {
        owned.stream().filter(entry -> event.equals(entry.event)).forEach(Owned::close);
    }

    @Override
    public <T> Subscription answer(String event, Class<T> type, Function<T, @Nullable Object> answerer) {
        return listen(
                event,
                question -> question.answerWith(
                        () -> answerer.apply(question.argument(0).as(type)), dialer.loop, dialer.listeners));
    }

    @Override
    public TopicSubscription subscribe(String topic) {
        return join(topic, () -> {});
    }

    @Override
    public <T> TopicSubscription subscribe(String topic, Class<T> type, Consumer<T> listener) {
        return join(topic, on(topic, type, listener));
    }

    @Override
    public Subscription onStatus(Consumer<StatusChange> listener) {
        return own(null, dialer.listeners.statuses.add(listener));
    }

    @Override
    public Subscription onGap(Runnable action) {
        return own(null, dialer.listeners.gaps.add(gap -> action.run()));
    }

    @Override
    public Subscription onError(Consumer<ClientException> listener) {
        return own(null, dialer.listeners.errors.add(listener));
    }

    @Override
    public StoreBinding bind(Store store, Consumer<StoreConfig> configure) {
        return new StoreRouter(scope(), store).start(configure);
    }

    @Override
    public <T> T proxy(Class<T> api) {
        return ApiProxy.create(api, this);
    }

    @Override
    public LiveScope scope() {
        LiveScope child = new LiveScope(dialer);
        child.placeInParent = own(null, child::close);
        return child;
    }

    @Override
    public void close() {
        markClosed();
        placeInParent.close();
        owned.forEach(Owned::close);
    }

    /** Sends a message that ends with this scope. */
    Promise<Json> submit(Message message) {
        Subscription entry = own(null, () -> message.outcome.cancel(false));
        message.outcome.whenComplete((value, thrown) -> entry.close());
        return dialer.outbox.submit(message);
    }

    void markClosed() {
        isClosed = true;
    }

    boolean isClosed() {
        return isClosed;
    }

    void requireOpen() {
        if (isClosed) {
            throw closed();
        }
    }

    private Subscription listen(String event, Consumer<Incoming> listener) {
        return own(event, dialer.listeners.events.add(received -> {
            if (received.name().equals(event)) {
                listener.accept(received);
            }
        }));
    }

    private TopicSubscription join(String topic, Subscription listener) {
        requireOpen();
        Promise<Void> ready = dialer.expiring("subscribing to '" + topic + "'");
        dialer.loop.execute(() -> dialer.topics.add(topic, ready));
        return new Share(ready, own(topic, () -> {
            listener.close();
            dialer.loop.execute(() -> dialer.topics.remove(topic, ready));
        }));
    }

    private Subscription own(@Nullable String event, Subscription resource) {
        Owned entry = new Owned(event, resource);
        owned.add(entry);
        // Checked after adding, so that a close on another thread cannot miss the entry.
        if (isClosed) {
            entry.close();
            throw closed();
        }
        return entry;
    }

    private static IllegalStateException closed() {
        return new IllegalStateException("this scope or connection has been closed");
    }

    private record Share(CompletableFuture<Void> ready, Subscription entry) implements TopicSubscription {
        @Override
        public void close() {
            entry.close();
        }
    }

    private final class Owned implements Subscription {
        private final @Nullable String event;
        private final Subscription resource;

        Owned(@Nullable String event, Subscription resource) {
            this.event = event;
            this.resource = resource;
        }

        @Override
        public void close() {
            if (owned.remove(this)) {
                resource.close();
            }
        }
    }
}
