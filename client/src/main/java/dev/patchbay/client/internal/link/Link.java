package dev.patchbay.client.internal.link;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One attempt's wire, in one dialect. Used on the loop only. */
public interface Link {
    /** Begins to connect, and then tells its {@link Attempt} that it is ready or has ended. */
    void open(@Nullable String token);

    /** Whether this message can go now. After a no, the link calls {@link Attempt#unblocked}. */
    default boolean isReadyFor(Message message) {
        return true;
    }

    /**
     * Sends a message.
     *
     * @return completes when it has been written
     * @throws ClientException if it is too large, or the dialect cannot carry it
     */
    CompletableFuture<?> send(Message message);

    /** Tells the server, if the dialect can, that a message's answer is no longer wanted. */
    void cancel(Message message);

    /** Says goodbye after what has been sent, and completes when that has left or cannot. */
    CompletableFuture<?> close();

    /** Drops the wire without a goodbye, so that the server keeps the session. */
    void abort();
}
