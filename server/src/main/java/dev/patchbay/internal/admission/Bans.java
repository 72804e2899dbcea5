package dev.patchbay.internal.admission;

import dev.patchbay.internal.broker.Broker;
import dev.patchbay.internal.wire.Json;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Disconnects a user from every namespace on every node, and remembers it for the sessions that have no connection now.
 * A ban covers what began before it, and not the user's later connections. Thread-safe.
 */
public final class Bans {
    /** Part of the stored format. */
    private static final String PREFIX = "expelled:";

    /** Longer than any session that skips authentication lives without being looked up. */
    private static final Duration MEMORY = Duration.ofMinutes(15);

    private final Broker broker;

    public Bans(Broker broker) {
        this.broker = broker;
    }

    /** The user that a signal bans, or null if it is about something else. */
    public static @Nullable String userIn(String notice) {
        return notice.startsWith(PREFIX) ? notice.substring(PREFIX.length()) : null;
    }

    public CompletableFuture<Void> ban(String userId) {
        return broker.store()
                .put(PREFIX + userId, Json.of(System.currentTimeMillis()), MEMORY)
                .thenCompose(stored -> broker.signal(PREFIX + userId));
    }

    /** Whether the user was banned at or after a time of the wall clock. */
    public CompletableFuture<Boolean> bannedSince(String userId, long millis) {
        return broker.store()
                .get(PREFIX + userId)
                .thenApply(time -> time.isPresent() && Long.parseLong(time.get().toString()) >= millis);
    }
}
