package dev.patchbay.internal.model;

import static java.util.Objects.requireNonNull;

import dev.patchbay.internal.wire.Json;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a caller is told went wrong.
 *
 * @param code from 400 to 599, after HTTP
 * @param parameters an object
 */
public record Failure(Kind kind, int code, String message, Json parameters) {
    /** The event that carries a failure where no answer can. */
    public static final String EVENT = "applicationError";

    public static final Failure CANCELLED = new Failure(Kind.CANCELLED, 499, "cancelled", Json.EMPTY_OBJECT);

    /** The cases that some wires have a code of their own for. */
    public enum Kind {
        REFUSED,
        UNKNOWN_EVENT,
        WRONG_SHAPE,
        CANCELLED,
        /** Worth trying again. */
        UNAVAILABLE,
        UNEXPECTED
    }

    public static Failure refused(int code, String message) {
        return new Failure(Kind.REFUSED, code, message, Json.EMPTY_OBJECT);
    }

    /** Reads what {@link #toJson} writes. */
    public static Failure fromJson(Kind kind, Json written) {
        Map<String, Json> fields = written.fields();
        return new Failure(
                kind,
                Integer.parseInt(String.valueOf(fields.get("code"))),
                requireNonNull(fields.get("message")).string(),
                fields.getOrDefault("parameters", Json.EMPTY_OBJECT));
    }

    /** The parameters, or null if there are none, for the shapes that then leave them out. */
    public @Nullable Json parametersIfAny() {
        return parameters.fields().isEmpty() ? null : parameters;
    }

    /** {@code {"message": …, "code": …}}, and the parameters if there are any. */
    public Json toJson() {
        return Json.object()
                .put("message", message)
                .put("code", code)
                .put("parameters", parametersIfAny())
                .build();
    }
}
