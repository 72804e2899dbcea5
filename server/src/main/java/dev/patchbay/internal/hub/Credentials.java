package dev.patchbay.internal.hub;

import dev.patchbay.internal.recovery.Resume;
import dev.patchbay.internal.transport.RequestHead;
import dev.patchbay.internal.wire.Json;
import org.jspecify.annotations.Nullable;

/**
 * What a dialect knows about a client that wants to join.
 *
 * @param auth an object, which the client keeps for life: it must not be a slice of a larger message
 * @param resume null if the client cannot resume
 */
public record Credentials(
        RequestHead head, Json auth, @Nullable Resume resume) {
    public Credentials(RequestHead head, @Nullable Resume resume) {
        this(head, Json.EMPTY_OBJECT, resume);
    }
}
