package dev.patchbay.internal.calls;

import dev.patchbay.Client;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Whose the idempotency keys of one namespace's anonymous clients are. Thread-safe. */
public final class AnonymousKeys {
    private static final Logger LOG = LoggerFactory.getLogger(AnonymousKeys.class);

    /** A shorter key is hardly random. */
    private static final int SAFE_LENGTH = 16;

    private final boolean isolated;
    private final AtomicBoolean warned = new AtomicBoolean();

    public AnonymousKeys(boolean isolated) {
        this.isolated = isolated;
    }

    /** The id of the one client that a key belongs to, or null if all share it. */
    @Nullable
    String ownerOf(String key, Client client) {
        if (isolated) {
            return client.id();
        }
        if (key.length() < SAFE_LENGTH && !warned.getAndSet(true)) {
            LOG.warn(
                    "An anonymous client of {} has a short idempotency key. Any other that guesses it gets the same"
                            + " outcome. Use random keys, or call isolateAnonymousKeys() on the namespace.",
                    client.namespace().name());
        }
        return null;
    }
}
