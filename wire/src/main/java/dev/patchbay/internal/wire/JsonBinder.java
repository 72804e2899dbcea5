package dev.patchbay.internal.wire;

import java.lang.reflect.Type;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.cfg.CoercionAction;
import tools.jackson.databind.cfg.CoercionInputShape;
import tools.jackson.databind.cfg.EnumFeature;
import tools.jackson.databind.exc.InvalidDefinitionException;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.type.LogicalType;
import tools.jackson.databind.util.TokenBuffer;

/** Binds {@link Json} to Java objects and back, with binary data at any depth. Thread-safe. */
public final class JsonBinder {
    private static final JsonMapper STRICT = buildStrictMapper();

    private final JsonMapper mapper;

    /** An application's own mapper may have rules for maps and strings too, so it sees every value. */
    private final boolean hasDefaultRules;

    /**
     * Adds binary data and unbound values to a mapper.
     *
     * @param holder the public type that stands for an unbound value, wherever it is nested
     * @param wrap makes a holder from a value and this binder
     */
    public <H> JsonBinder(
            JsonMapper base, Class<H> holder, BiFunction<Json, JsonBinder, H> wrap, Function<H, Json> unwrap) {
        hasDefaultRules = base.equals(STRICT);
        SimpleModule module = new SimpleModule("patchbay");
        module.addSerializer(holder, new HolderSerializer<>(unwrap));
        module.addDeserializer(holder, new HolderDeserializer<>(wrap));
        mapper = NoNamedClasses.enforceOn(base.rebuild())
                .addModule(module)
                .addModule(new RequiredComponents())
                .build();
    }

    /** A mapper that refuses a value of the wrong type, where Jackson would convert or cut it. */
    public static JsonMapper strictMapper() {
        return STRICT;
    }

    private static JsonMapper buildStrictMapper() {
        return JsonMapper.builder()
                .disable(MapperFeature.ALLOW_COERCION_OF_SCALARS)
                .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
                .enable(EnumFeature.FAIL_ON_NUMBERS_FOR_ENUMS)
                .withCoercionConfig(LogicalType.Textual, text -> {
                    text.setCoercion(CoercionInputShape.Integer, CoercionAction.Fail);
                    text.setCoercion(CoercionInputShape.Float, CoercionAction.Fail);
                    text.setCoercion(CoercionInputShape.Boolean, CoercionAction.Fail);
                })
                .build();
    }

    public JsonMapper mapper() {
        return mapper;
    }

    /** A reader for {@link #read}, worth keeping where the type is known in advance. */
    public ObjectReader readerFor(Type type) {
        return mapper.readerFor(mapper.constructType(type));
    }

    /**
     * Binds a value. Null is a value only for {@code Object}, {@code Void} and types such as {@code Optional}.
     *
     * @throws ShapeException if the value does not fit the type
     */
    public @Nullable Object read(Json value, ObjectReader reader) {
        Class<?> type = reader.getValueType().getRawClass();
        if (type == String.class && value.is(Json.Kind.STRING)) {
            return value.string();
        }
        Object plain = type == Object.class && hasDefaultRules ? PlainReader.read(value) : PlainReader.UNUSUAL;
        return plain == PlainReader.UNUSUAL ? readWithJackson(value, reader, type) : plain;
    }

    private @Nullable Object readWithJackson(Json value, ObjectReader reader, Class<?> type) {
        Object bound;
        try {
            bound = value.hasBinary()
                    ? reader.readValue(tokens(value))
                    : reader.readValue(value.bytes, value.start, value.textSize());
        } catch (InvalidDefinitionException classCannotBeBound) {
            throw classCannotBeBound;
        } catch (JacksonException mismatch) {
            throw ShapeException.explaining(mismatch, value, type);
        }
        if (bound == null && type != Object.class && type != Void.class) {
            throw ShapeException.mismatch("", type, value);
        }
        return bound;
    }

    public Json write(@Nullable Object value) {
        if (value == null) {
            return Json.NULL;
        } else if (value instanceof Json json) {
            return json;
        } else if (value instanceof Boolean flag) {
            return flag ? Json.TRUE : Json.FALSE;
        }
        Json plain = hasDefaultRules ? PlainWriter.write(value) : null;
        return plain != null
                ? plain
                : CapturingGenerator.capture(mapper, generator -> mapper.writeValue(generator, value));
    }

    private TokenBuffer tokens(Json value) {
        TokenBuffer tokens = TokenBuffer.forGeneration();
        replay(value, tokens);
        return tokens;
    }

    /** Writes a value token by token, with its binary parts in place of their stand-ins. */
    private void replay(Json value, JsonGenerator out) {
        Json own = value.compact();
        int next = 0;
        try (JsonParser parser = mapper.createParser(own.bytes)) {
            while (parser.nextToken() != null) {
                if (next < own.binaries.size()
                        && parser.currentToken() != JsonToken.PROPERTY_NAME
                        && parser.currentTokenLocation().getByteOffset()
                                == own.binaries.get(next).start()) {
                    out.writeBinary(own.binaries.get(next++).data());
                    parser.skipChildren();
                } else {
                    copyToken(parser, out);
                }
            }
        }
    }

    private static void copyValue(JsonParser parser, JsonGenerator out) {
        int depth = 0;
        do {
            JsonToken token = parser.currentToken();
            depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
            copyToken(parser, out);
        } while (depth > 0 && parser.nextToken() != null);
    }

    private static void copyToken(JsonParser parser, JsonGenerator out) {
        if (parser.currentToken() == JsonToken.VALUE_EMBEDDED_OBJECT) {
            out.writeBinary(parser.getBinaryValue());
        } else if (out instanceof TokenBuffer) {
            out.copyCurrentEvent(parser);
        } else {
            out.copyCurrentEventExact(parser);
        }
    }

    private final class HolderSerializer<H> extends ValueSerializer<H> {
        private final Function<H, Json> unwrap;

        HolderSerializer(Function<H, Json> unwrap) {
            this.unwrap = unwrap;
        }

        @Override
        public void serialize(H holder, JsonGenerator out, SerializationContext context) {
            Json value = unwrap.apply(holder);
            if (value.hasBinary() || out instanceof TokenBuffer) {
                replay(value, out);
            } else {
                out.writeRawValue(value.toString());
            }
        }
    }

    private final class HolderDeserializer<H> extends ValueDeserializer<H> {
        private final BiFunction<Json, JsonBinder, H> wrap;

        HolderDeserializer(BiFunction<Json, JsonBinder, H> wrap) {
            this.wrap = wrap;
        }

        @Override
        public H deserialize(JsonParser parser, DeserializationContext context) {
            return wrap.apply(CapturingGenerator.capture(mapper, out -> copyValue(parser, out)), JsonBinder.this);
        }

        @Override
        public H getNullValue(DeserializationContext context) {
            return wrap.apply(Json.NULL, JsonBinder.this);
        }
    }
}
