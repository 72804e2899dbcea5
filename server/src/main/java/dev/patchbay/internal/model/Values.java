package dev.patchbay.internal.model;

import dev.patchbay.Arguments;
import dev.patchbay.Payload;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.JsonBinder;
import dev.patchbay.internal.wire.JsonBuilder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tools.jackson.databind.json.JsonMapper;

/** Converts between the application's objects and JSON. Thread-safe. */
public final class Values {
    private static final Logger LOG = LoggerFactory.getLogger(Values.class);

    private final JsonBinder binder;

    public Values(JsonMapper mapper) {
        binder = new JsonBinder(mapper, Payload.class, JsonPayload::new, payload -> ((JsonPayload) payload).value());
    }

    public Json json(@Nullable Object value) {
        return value instanceof JsonPayload payload ? payload.value() : binder.write(value);
    }

    public Payload payload(Json value) {
        return new JsonPayload(value, binder);
    }

    public JsonBinder binder() {
        return binder;
    }

    public Arguments wrap(List<Json> values) {
        return new JsonArguments(values, binder);
    }

    /** A client's attributes as one object, for another node. {@code Client.set} has checked that each is JSON. */
    public Json attributesAsJson(Map<String, Object> attributes) {
        JsonBuilder object = Json.object();
        attributes.forEach((name, value) -> {
            try {
                object.put(name, json(value));
            } catch (RuntimeException | LinkageError | StackOverflowError | AssertionError changedSince) {
                LOG.warn(
                        "The attribute '{}' is no longer a value that JSON can hold, and stays on this node",
                        name,
                        changedSince);
            }
        });
        return object.build();
    }

    /** The values of a reply. */
    public List<Json> spread(@Nullable Object value) {
        if (value instanceof JsonArguments arguments) {
            return arguments.values();
        } else if (value instanceof Arguments.Spread spread) {
            return spread.values().isEmpty()
                    ? List.of()
                    : spread.values().stream().map(this::json).toList();
        }
        return List.of(json(value));
    }

    /** The values of an emit. Java passes a lone null or {@code String[]} in place of the array: each is one value. */
    public List<Json> arguments(@Nullable Object @Nullable [] arguments) {
        if (arguments == null || arguments.getClass() != Object[].class) {
            return List.of(json(arguments));
        }
        return arguments.length == 1
                ? spread(arguments[0])
                : Arrays.stream(arguments).map(this::json).toList();
    }

    /** An attribute as a type. It is JSON if it came from another node, and else the object that was stored. */
    public <T> @Nullable T attribute(@Nullable Object stored, Class<T> type) {
        return stored instanceof Json json ? payload(json).as(type) : type.cast(stored);
    }

    private record JsonArguments(List<Json> values, JsonBinder binder) implements Arguments {
        @Override
        public int size() {
            return values.size();
        }

        @Override
        public Payload get(int index) {
            return new JsonPayload(index < values.size() ? values.get(index) : Json.NULL, binder);
        }

        @Override
        public String toString() {
            return values.toString();
        }
    }
}
