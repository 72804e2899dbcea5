package dev.patchbay;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * One connection's membership of one namespace. Thread-safe. What one thread does to a client takes effect in the
 * order it was done, and nothing happens to a client that is gone for good.
 */
public interface Client extends ClientInfo {
    /** The namespace that the client is in. */
    Namespace namespace();

    /** What the client connected with. */
    Handshake handshake();

    /** Whether the client is still there. */
    boolean isConnected();

    /** Whether the client has resumed a session, and so has its id, rooms and attributes from before. */
    boolean isRecovered();

    /** Stores an attribute, or removes it if the value is null. In a cluster it must be a value that JSON can hold. */
    void set(String attribute, @Nullable Object value);

    /**
     * Sets what the members of the client's rooms see of it, where those have presence: a name, an avatar, a status. Null
     * removes it. It stays with the client's session.
     *
     * @throws Refusal if the value's JSON is larger than {@link Limits#presenceBytes}
     */
    void setPresence(@Nullable Object value);

    /**
     * Puts the client in a room.
     *
     * @throws Refusal if the name is not usable, or the client is in too many rooms
     */
    void join(String room);

    /** Takes the client out of a room. */
    void leave(String room);

    /** Sends an event, as {@link Audience#emit} does. */
    CompletionStage<Void> emit(String event, @Nullable Object... arguments);

    /**
     * Sends an event and awaits the client's acknowledgement. The future fails with a
     * {@link java.util.concurrent.TimeoutException} if none comes in time, and with a {@link Refusal} if the client
     * leaves first or its dialect cannot answer.
     */
    CompletableFuture<Arguments> ask(Duration timeout, String event, @Nullable Object... arguments);

    /** Tells the client of a failure that belongs to no call, in its dialect's shape for errors. */
    void emitError(Refusal error);

    /**
     * The emitters that another namespace declared, for its client on this same connection.
     *
     * @throws Refusal if the connection has not joined that namespace
     */
    <T> T emitters(Class<T> type);

    /** Ends the membership, after everything that was sent before. Socket.IO clients then do not reconnect. */
    void disconnect();
}
