package dev.patchbay.internal.model;

import static java.util.Objects.requireNonNull;

import dev.patchbay.internal.wire.Json;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How a task ended, on its way to whichever connection has its session by then. It travels as an event, so that the
 * history keeps it, and each dialect turns that back into its own kind of answer.
 *
 * @param id what the caller named the call by, or null
 * @param event the name of the task
 * @param value null if it failed or gave none, and an array for several
 */
public record TaskResult(
        @Nullable Json id,
        String event,
        Json value,
        @Nullable Failure failure) {
    public static final String EVENT = "patchbay:result";

    /** The result that an event carries, or null if it is another event. */
    public static @Nullable TaskResult in(Event event) {
        if (!event.name().equals(EVENT) || event.arguments().isEmpty()) {
            return null;
        }
        Map<String, Json> fields = event.arguments().get(0).fields();
        Json error = fields.get("error");
        Failure failure = error == null
                ? null
                : Failure.fromJson(Failure.Kind.valueOf(event.arguments().get(1).string()), error);
        return new TaskResult(
                fields.get("id"),
                requireNonNull(fields.get("event")).string(),
                fields.getOrDefault("value", Json.NULL),
                failure);
    }

    /** What a client is shown where the wire has no answer of its own to give. */
    public Json toJson() {
        return Json.object()
                .put("id", id)
                .put("event", event)
                .put("value", failure == null ? value : null)
                .put("error", failure == null ? null : failure.toJson())
                .build();
    }

    /** The stored form, which later versions must go on reading. */
    public Event toEvent() {
        return new Event(
                EVENT,
                failure == null
                        ? List.of(toJson())
                        : List.of(toJson(), Json.of(failure.kind().name())),
                false);
    }
}
