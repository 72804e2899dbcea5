package dev.patchbay.client;

import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.type.TypeReference;

/**
 * Talks to the server, and owns what it starts: closing a scope removes its listeners, ends its subscriptions and
 * cancels its calls. Thread-safe. Using a closed scope throws {@link IllegalStateException}.
 *
 * <p>Futures fail with a {@link ClientException}. Arguments are turned into JSON before a method returns.
 */
public interface Scope extends AutoCloseable {
    /** Calls a handler, and binds its reply. {@code Void.class} ignores the reply. */
    default <T> CompletableFuture<T> call(String event, Class<T> result, @Nullable Object... arguments) {
        return prepare(event, arguments).send(result);
    }

    /** Begins a call that needs more: progress, options, a time-out of its own, a retry or a generic result. */
    Call prepare(String event, @Nullable Object... arguments);

    /**
     * Sends an event that wants no reply. A failure also goes to {@link #onError}.
     *
     * @return completes when the event has been written
     */
    CompletableFuture<Void> emit(String event, @Nullable Object... arguments);

    /** Sends a bare text frame, or the event {@link Event#TEXT} where the dialect has no bare frames. */
    default CompletableFuture<Void> send(String text) {
        return emit(Event.TEXT, text);
    }

    /** Sends a bare binary frame, or the event {@link Event#BINARY} where the dialect has no bare frames. */
    default CompletableFuture<Void> send(byte[] data) {
        return emit(Event.BINARY, (Object) data);
    }

    /** Sends a value as a bare JSON frame, or the event {@link Event#JSON} where the dialect has no bare frames. */
    default CompletableFuture<Void> sendJson(Object value) {
        return emit(Event.JSON, value);
    }

    /** Listens to an event. */
    Subscription on(String event, Consumer<Event> listener);

    /** Listens to an event's first argument. One that does not fit the type goes to {@link #onError}. */
    default <T> Subscription on(String event, Class<T> type, Consumer<T> listener) {
        return on(event, received -> listener.accept(received.argument(0).as(type)));
    }

    /** Listens to an event's first argument, of a generic type. */
    default <T> Subscription on(String event, TypeReference<T> type, Consumer<T> listener) {
        return on(event, received -> listener.accept(received.argument(0).as(type)));
    }

    /** Listens to the first argument of an event's next occurrence only. */
    <T> Subscription once(String event, Class<T> type, Consumer<T> listener);

    /** Listens to every event. */
    Subscription onAny(Consumer<Event> listener);

    /** Removes all that this scope has added for an event. To remove one listener, close its subscription. */
    void off(String event);

    /**
     * Answers the server's questions with what the function returns, or with what its {@code CompletionStage} gives.
     * Of several functions for one event the oldest answers.
     */
    <T> Subscription answer(String event, Class<T> type, Function<T, @Nullable Object> answerer);

    /** Joins a topic, also after every reconnect. The client leaves it when its last subscription is closed. */
    TopicSubscription subscribe(String topic);

    /** Joins a topic, and listens to the event of the same name. */
    <T> TopicSubscription subscribe(String topic, Class<T> type, Consumer<T> listener);

    /** Listens to each change of status, and to each attempt to reconnect. */
    Subscription onStatus(Consumer<StatusChange> listener);

    /** Runs an action whenever events may have been lost, which is the time to load the state again. */
    Subscription onGap(Runnable action);

    /** Listens to the failures that belong to no call. With no such listener they are logged. */
    Subscription onError(Consumer<ClientException> listener);

    /** Routes events and changes of status into a store. */
    StoreBinding bind(Store store, Consumer<StoreConfig> configure);

    /**
     * Implements an interface by calls. A method calls the handler of its name, or the one that {@link EventName} gives.
     * It waits for the reply unless it returns a future. A {@link Consumer} parameter is not sent, but gets progress.
     */
    <T> T proxy(Class<T> api);

    /** A scope that ends with this one, or sooner. */
    Scope scope();

    @Override
    void close();
}
