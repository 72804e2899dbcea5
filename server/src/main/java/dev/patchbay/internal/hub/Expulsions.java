package dev.patchbay.internal.hub;

import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Target;
import dev.patchbay.internal.wire.Json;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/** Disconnects a user from every namespace on every node, and remembers it for sessions that have no connection now. */
public final class Expulsions {
    private static final String PREFIX = "expelled:";

    /** Longer than any session that skips authentication lives without being looked up. */
    private static final Duration MEMORY = Duration.ofMinutes(15);

    private final Hub hub;

    Expulsions(Hub hub) {
        this.hub = hub;
    }

    public CompletionStage<Void> expel(String userId) {
        return hub.workers()
                .offLoop(hub.store()
                        .put(PREFIX + userId, Json.of(System.currentTimeMillis()), MEMORY)
                        .thenCompose(stored -> hub.signal(PREFIX + userId)));
    }

    /** Whether the user was expelled at or after a time of the wall clock. */
    public CompletableFuture<Boolean> expelledSince(String userId, long millis) {
        return hub.store()
                .get(PREFIX + userId)
                .thenApply(time -> time.isPresent() && Long.parseLong(time.get().toString()) >= millis);
    }

    void onSignal(String notice) {
        if (notice.startsWith(PREFIX)) {
            hub.localNode()
                    .forEach(
                            Target.of(Target.userKey(notice.substring(PREFIX.length()))),
                            member -> member.apply(new Action.Disconnect()));
        }
    }
}
