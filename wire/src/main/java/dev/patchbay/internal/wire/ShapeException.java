package dev.patchbay.internal.wire;

import java.net.URI;
import java.nio.ByteBuffer;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalAmount;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.exc.InputCoercionException;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.exc.StreamReadException;
import tools.jackson.databind.exc.MismatchedInputException;
import tools.jackson.databind.exc.UnrecognizedPropertyException;
import tools.jackson.databind.exc.ValueInstantiationException;

/** A value does not fit its Java type. The message names the field and what was expected, and no Java class. */
public final class ShapeException extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final int MAX_KEY_LENGTH = 64;
    private static final Set<Class<?>> INTEGERS = Set.of(
            byte.class,
            short.class,
            int.class,
            long.class,
            Byte.class,
            Short.class,
            Integer.class,
            Long.class,
            java.math.BigInteger.class);

    private ShapeException(String path, String problem) {
        super((path.isEmpty() ? "" : "field '" + path + "': ") + problem, null, false, false);
    }

    static ShapeException mismatch(String path, Class<?> expected, @Nullable Json found) {
        String got = found == null ? "nothing" : found.kind().phrase();
        return new ShapeException(path, "expected " + describe(expected) + ", got " + got);
    }

    /** Puts Jackson's complaint in the sender's terms. What a constructor threw on purpose is thrown as it is. */
    static RuntimeException explaining(JacksonException failure, Json root, Class<?> rootType) {
        StringBuilder path = new StringBuilder();
        Json found = root;
        for (JacksonException.Reference step : failure.getPath()) {
            String key = step.getPropertyName();
            if (key != null) {
                path.append(path.isEmpty() ? "" : ".").append(key, 0, Math.min(key.length(), MAX_KEY_LENGTH));
                found = found == null ? null : found.field(key);
            } else if (step.getIndex() >= 0) {
                path.append('[').append(step.getIndex()).append(']');
                found = element(found, step.getIndex());
            }
        }
        return explaining(failure, path.toString(), found, rootType);
    }

    private static RuntimeException explaining(
            JacksonException failure, String path, @Nullable Json found, Class<?> rootType) {
        if (failure instanceof ValueInstantiationException && failure.getCause() instanceof RuntimeException thrown) {
            return thrown instanceof IllegalArgumentException
                    ? new ShapeException(path, String.valueOf(thrown.getMessage()))
                    : thrown;
        } else if (failure instanceof UnrecognizedPropertyException) {
            return new ShapeException(path, "no such field");
        } else if (failure instanceof InputCoercionException) {
            return new ShapeException(path, "the number is out of range");
        } else if (failure instanceof MismatchedInputException mismatch && mismatch.getTargetType() != null) {
            return mismatch(path, mismatch.getTargetType(), found);
        } else if (failure instanceof StreamConstraintsException) {
            return new ShapeException(path, "a number, string or key is too long, or the nesting too deep");
        } else if (failure instanceof StreamReadException
                && failure.getOriginalMessage().contains("surrogate")) {
            return new ShapeException(path, "a key holds half a surrogate pair");
        }
        return path.isEmpty() ? mismatch(path, rootType, found) : new ShapeException(path, "not a valid value");
    }

    private static @Nullable Json element(@Nullable Json array, int index) {
        List<Json> elements = array != null && array.is(Json.Kind.ARRAY) ? array.elements() : List.of();
        return index < elements.size() ? elements.get(index) : null;
    }

    private static String describe(Class<?> type) {
        if (type == boolean.class || type == Boolean.class) {
            return "a boolean";
        } else if (INTEGERS.contains(type)) {
            return "an integer";
        } else if (type == char.class || type == Character.class) {
            return "one character";
        } else if (type.isPrimitive() || Number.class.isAssignableFrom(type)) {
            return "a number";
        } else if (type == byte[].class || ByteBuffer.class.isAssignableFrom(type)) {
            return "binary data";
        } else if (type.isArray() || Collection.class.isAssignableFrom(type)) {
            return "an array";
        } else if (type.isEnum()) {
            return "one of " + Arrays.toString(type.getEnumConstants());
        } else if (TemporalAccessor.class.isAssignableFrom(type) || TemporalAmount.class.isAssignableFrom(type)) {
            return "an ISO 8601 string";
        } else if (type == UUID.class) {
            return "a UUID";
        }
        return CharSequence.class.isAssignableFrom(type) || type == URI.class ? "a string" : "an object";
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
