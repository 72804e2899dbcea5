package dev.patchbay.support;

import dev.patchbay.internal.wire.Json;

/**
 * One message from the server, in the same words for every dialect.
 *
 * @param name an event's name, or a call's id
 * @param value the first argument with {@link Quotes}, or a failure's code
 * @param offset what to resume from after this message, or null
 */
public record Heard(Kind kind, String name, String value, String offset) {
    static final Heard CLOSED = new Heard(Kind.CLOSED, "", "", null);
    static final Heard PONG = new Heard(Kind.PONG, "", "", null);

    /** A result is an answer that has an offset, and so belongs to the session. A reply belongs to its link. */
    public enum Kind {
        EVENT,
        PROGRESS,
        REPLY,
        FAILED_REPLY,
        RESULT,
        FAILED_RESULT,
        PONG,
        CLOSED
    }

    static Heard event(String name, Json value, String offset) {
        return new Heard(Kind.EVENT, name, text(value), offset);
    }

    static Heard progress(String id, Json value) {
        return new Heard(Kind.PROGRESS, id, text(value), null);
    }

    static Heard answer(String id, Json value, String offset) {
        return new Heard(offset == null ? Kind.REPLY : Kind.RESULT, id, text(value), offset);
    }

    static Heard failure(String id, Json code, String offset) {
        return new Heard(offset == null ? Kind.FAILED_REPLY : Kind.FAILED_RESULT, id, text(code), offset);
    }

    /** Such as {@code n 1} for an event, and {@code REPLY c1 'done'} for the rest. */
    @Override
    public String toString() {
        return ((kind == Kind.EVENT ? "" : kind) + " " + name + " " + value).strip();
    }

    private static String text(Json value) {
        return Quotes.fromJson(String.valueOf(value));
    }
}
