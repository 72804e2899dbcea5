package dev.patchbay.client.internal.link;

import static java.util.Objects.requireNonNullElse;

import dev.patchbay.client.ClientException;
import dev.patchbay.client.Payload;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.JsonBinder;
import dev.patchbay.internal.wire.ShapeException;
import dev.patchbay.internal.wire.WireException;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.json.JsonMapper;

/** Converts between the application's objects and JSON. Thread-safe. */
public final class Values {
    /** The deepest that a server can be set to accept. */
    public static final int MAX_DEPTH = 400;

    private final JsonBinder binder;

    Values(JsonMapper mapper) {
        binder = new JsonBinder(mapper, Payload.class, Unbound::new, payload -> ((Unbound) payload).value);
    }

    /** Several values where there is room for one: they make an array, and none make null. */
    public static Json single(List<Json> values) {
        return switch (values.size()) {
            case 0 -> Json.NULL;
            case 1 -> values.get(0);
            default -> Json.array(values);
        };
    }

    /** The whole number that a value is or spells, or 0. */
    public static long number(@Nullable Json value) {
        String text = value != null && value.is(Json.Kind.STRING) ? value.string() : String.valueOf(value);
        try {
            return Long.parseLong(text);
        } catch (NumberFormatException noNumber) {
            return 0;
        }
    }

    /** The value at a path of keys, or JSON's null. */
    public static Json at(Json value, String... keys) {
        Json found = value;
        for (String key : keys) {
            found = requireNonNullElse(found.field(key), Json.NULL);
        }
        return found;
    }

    /** A string's text, or any other value's JSON. */
    public static String text(Json value) {
        return value.is(Json.Kind.STRING) ? value.string() : value.toString();
    }

    /** The JSON in a message, or null if it holds something else. */
    public static @Nullable Json parseOrNull(byte[] text) {
        try {
            return Json.parse(text, MAX_DEPTH);
        } catch (WireException notJson) {
            return null;
        }
    }

    public Json json(@Nullable Object value) {
        return value instanceof Unbound unbound ? unbound.value : binder.write(value);
    }

    /** Java passes a lone null or {@code String[]} in place of the array of arguments: each is one value. */
    public List<Json> arguments(@Nullable Object @Nullable [] arguments) {
        boolean isList = arguments != null && arguments.getClass() == Object[].class;
        return isList ? Arrays.stream(arguments).map(this::json).toList() : List.of(json(arguments));
    }

    public Payload payload(Json value) {
        return new Unbound(value, binder);
    }

    /** Binds a value to a type, which the caller vouches is {@code T}. */
    @SuppressWarnings("TypeParameterUnusedInFormals")
    public <T> T bind(Json value, Type type) {
        return new Unbound(value, binder).bind(type);
    }

    /** A type that {@code owner} mentions, with the type arguments that its subtype gives it. */
    public JavaType resolve(Type type, Class<?> subtype, Class<?> owner) {
        JavaType declaring = binder.mapper().constructType(subtype).findSuperType(owner);
        return binder.mapper().getTypeFactory().resolveMemberType(type, declaring.getBindings());
    }

    public ClientException refusal(long code, Json message, Json parameters) {
        Map<String, Object> details = new LinkedHashMap<>();
        if (parameters.is(Json.Kind.OBJECT)) {
            parameters.fields().forEach((name, value) -> details.put(name, bind(value, Object.class)));
        } else if (!parameters.is(Json.Kind.NULL)) {
            details.put("data", bind(parameters, Object.class));
        }
        return new ClientException((int) code, text(message), details);
    }

    /** The refusal in an object with {@code message}, and perhaps {@code code} and {@code parameters}. */
    public ClientException refusal(Json error) {
        Json message = requireNonNullElse(error.field("message"), error);
        return refusal(number(error.field("code")), message, at(error, "parameters"));
    }

    private static final class Unbound implements Payload {
        private final Json value;
        private final JsonBinder binder;

        Unbound(Json value, JsonBinder binder) {
            this.value = value;
            this.binder = binder;
        }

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
            return toString();
        }

        @Override
        public String toString() {
            return value.toString();
        }

        // Null comes only for Object and Void, where the caller asked for whatever is there, or for nothing.
        @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals", "NullAway"})
        private <T> T bind(Type type) {
            ObjectReader reader = binder.readerFor(type);
            Class<?> raw = reader.getValueType().getRawClass();
            try {
                return raw == Void.class || raw == void.class ? null : (T) binder.read(value, reader);
            } catch (ShapeException mismatch) {
                throw new ClientException(ClientException.Kind.WRONG_SHAPE, mismatch.getMessage());
            }
        }
    }
}
