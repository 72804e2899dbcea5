package dev.patchbay.internal.model;

import dev.patchbay.Payload;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.JsonBinder;
import dev.patchbay.internal.wire.ShapeException;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.type.TypeReference;

/** A value that is bound only when asked. */
record JsonPayload(Json value, JsonBinder binder) implements Payload {
    @Override
    public <T> T as(Class<T> type) {
        return bind(type);
    }

    @Override
    public <T> T as(TypeReference<T> type) {
        return bind(type.getType());
    }

    @Override
    public boolean isNull() {
        return value.is(Json.Kind.NULL);
    }

    @Override
    public String json() {
        return value.toString();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof JsonPayload payload && json().equals(payload.json());
    }

    @Override
    public int hashCode() {
        return json().hashCode();
    }

    @Override
    public String toString() {
        return json();
    }

    // The reader gives that type, and null only for Object, where the caller asked for whatever is there.
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals", "NullAway"})
    private <T> T bind(Type type) {
        try {
            return (T) binder.read(value, binder.readerFor(type));
        } catch (ShapeException mismatch) {
            throw new WrongShape(mismatch.getMessage());
        }
    }
}
