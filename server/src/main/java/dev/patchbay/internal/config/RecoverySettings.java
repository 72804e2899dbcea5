package dev.patchbay.internal.config;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How long a namespace's clients may stay away, and how much of its history is kept for them.
 *
 * @param chosenBytes null for the default
 */
public record RecoverySettings(Duration window, @Nullable Long chosenBytes) {
    private static final long DEFAULT_HISTORY_BYTES = 32 << 20;

    public RecoverySettings {
        if (window.toMillis() < 1 || (chosenBytes != null && chosenBytes < 1)) {
            throw new IllegalArgumentException(
                    "recovery needs a window of 1 ms or more, and 1 byte of history or more");
        }
    }

    /** The default gives way to a small heap, if that is where the history is. */
    public long historyBytes(boolean onHeap) {
        if (chosenBytes != null) {
            return chosenBytes;
        }
        return Math.min(DEFAULT_HISTORY_BYTES, onHeap ? Runtime.getRuntime().maxMemory() / 7 : Long.MAX_VALUE);
    }

    /** How often a connected client's session is saved. */
    public Duration checkpointInterval() {
        return Duration.ofMillis(Math.max(15_000, window.toMillis() / 4));
    }

    /** How long a connected client's session outlives its last save: at least the window after its node dies. */
    public Duration sessionLifetime() {
        return window.plus(checkpointInterval().multipliedBy(2));
    }
}
