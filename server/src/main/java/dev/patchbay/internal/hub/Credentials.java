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
 * @param vouchedAt when the head's user was last known not to be banned, or 0 if it came with the connection
 */
public record Credentials(
        RequestHead head, Json auth, @Nullable Resume resume, long vouchedAt) {
    private static final String WITH_TOPICS = "withTopics";

    public Credentials(RequestHead head, Json auth, @Nullable Resume resume) {
        this(head, auth, resume, 0);
    }

    public Credentials(RequestHead head, @Nullable Resume resume) {
        this(head, Json.EMPTY_OBJECT, resume);
    }

    /** Whether the client asks which of its topics chose each event, and to be told when it is taken out of one. */
    boolean wantsTopics() {
        Json inAuth = auth.field(WITH_TOPICS);
        String asked = inAuth == null
                ? head.query(WITH_TOPICS)
                : inAuth.is(Json.Kind.STRING) ? inAuth.string() : inAuth.toString();
        return "true".equals(asked);
    }
}
