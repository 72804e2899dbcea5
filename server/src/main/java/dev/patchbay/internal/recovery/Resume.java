package dev.patchbay.internal.recovery;

import dev.patchbay.internal.transport.Outbox;
import dev.patchbay.internal.transport.RequestHead;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A client's word that it can resume, and where from if it has been here before.
 *
 * @param key empty for a new client
 * @param offset that of the last event that the client got, or empty
 * @param outbox where a replay goes, which may be more than it normally holds; null for a client with none
 */
public record Resume(String key, String offset, @Nullable Outbox outbox) {
    /** Reads {@code ?resume=} and {@code ?offset=}. Null if the client does not ask. */
    public static @Nullable Resume fromQuery(RequestHead head, Outbox outbox) {
        String key = head.query("resume");
        return key == null ? null : new Resume(key, Objects.requireNonNullElse(head.query("offset"), ""), outbox);
    }

    void replay(Runnable deliveries) {
        if (outbox == null) {
            deliveries.run();
        } else {
            outbox.withoutLimit(deliveries);
        }
    }

    /** The offset as a number: 0 if there is none, and -1 if it is not one. */
    long received() {
        return offset.isEmpty() ? 0 : offset.matches("\\d{1,18}") ? Long.parseLong(offset) : -1;
    }
}
