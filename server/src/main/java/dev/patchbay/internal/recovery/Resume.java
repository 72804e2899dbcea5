package dev.patchbay.internal.recovery;

import dev.patchbay.internal.transport.RequestHead;
import dev.patchbay.internal.transport.Reservation;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A client's word that it can resume, and where from if it has been here before.
 *
 * @param key empty for a new client
 * @param offset that of the last event that the client got, or empty
 * @param output where a replay goes
 */
public record Resume(String key, String offset, Reservation.Source output) {
    /** Reads {@code ?resume=} and {@code ?offset=}. Null if the client does not ask. */
    public static @Nullable Resume fromQuery(RequestHead head, Reservation.Source output) {
        String key = head.query("resume");
        return key == null ? null : new Resume(key, Objects.requireNonNullElse(head.query("offset"), ""), output);
    }

    /** The offset as a number: 0 if there is none, and -1 if it is not one. */
    long received() {
        return offset.isEmpty() ? 0 : offset.matches("\\d{1,18}") ? Long.parseLong(offset) : -1;
    }
}
