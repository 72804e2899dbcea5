package dev.patchbay.internal.broker;

import dev.patchbay.internal.wire.Json;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * Small values that every node can read until they expire: tickets, sessions and the outcomes of calls. Each operation
 * is atomic. A future fails with a {@link Refusal} if the store is full or away, and may complete on any thread.
 */
public interface Store {
    CompletableFuture<Void> put(String key, Json value, Duration lifetime);

    /** Stores the value unless there is one, and gives that one. */
    CompletableFuture<Optional<Json>> putIfAbsent(String key, Json value, Duration lifetime);

    CompletableFuture<Optional<Json>> get(String key);

    /** Gives the value, and lets it live this much longer from now. */
    CompletableFuture<Optional<Json>> renew(String key, Duration lifetime);

    /** Removes the value, and gives it. */
    CompletableFuture<Optional<Json>> take(String key);
}
