package dev.patchbay.types;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.jsonFormatVisitors.JsonArrayFormatVisitor;
import tools.jackson.databind.jsonFormatVisitors.JsonBooleanFormatVisitor;
import tools.jackson.databind.jsonFormatVisitors.JsonFormatVisitorWrapper;
import tools.jackson.databind.jsonFormatVisitors.JsonIntegerFormatVisitor;
import tools.jackson.databind.jsonFormatVisitors.JsonMapFormatVisitor;
import tools.jackson.databind.jsonFormatVisitors.JsonNumberFormatVisitor;
import tools.jackson.databind.jsonFormatVisitors.JsonObjectFormatVisitor;
import tools.jackson.databind.jsonFormatVisitors.JsonStringFormatVisitor;
import tools.jackson.databind.ser.BeanPropertyWriter;

/** What one of Jackson's serializers says that it writes, one level deep. */
final class Shape extends JsonFormatVisitorWrapper.Base {
    enum Kind {
        UNKNOWN,
        STRING,
        NUMBER,
        BOOLEAN,
        ARRAY,
        MAP,
        OBJECT
    }

    final List<BeanProperty> properties = new ArrayList<>();
    Kind kind = Kind.UNKNOWN;

    /** The type that is written, which is another one for a class with {@code @JsonValue}. */
    JavaType type;

    private Shape(JavaType type) {
        this.type = type;
    }

    static Shape of(JavaType type, JsonMapper mapper) {
        Shape shape = new Shape(type);
        mapper.acceptJsonFormatVisitor(type, shape);
        return shape;
    }

    /** The shape of one of this object's properties, whose annotations may have changed it. */
    Shape of(BeanProperty property) {
        SerializationContext context = getContext();
        Shape shape = new Shape(property.getType());
        shape.setContext(context);
        var serializer = property instanceof BeanPropertyWriter writer && writer.hasSerializer()
                ? writer.getSerializer()
                : context.findPrimaryPropertySerializer(property.getType(), property);
        serializer.acceptJsonFormatVisitor(shape, property.getType());
        return shape;
    }

    @Override
    public JsonObjectFormatVisitor expectObjectFormat(JavaType written) {
        note(Kind.OBJECT, written);
        return new JsonObjectFormatVisitor.Base(getContext()) {
            @Override
            public void property(BeanProperty property) {
                properties.add(property);
            }

            @Override
            public void optionalProperty(BeanProperty property) {
                properties.add(property);
            }
        };
    }

    @Override
    public @Nullable JsonArrayFormatVisitor expectArrayFormat(JavaType written) {
        return note(Kind.ARRAY, written);
    }

    @Override
    public @Nullable JsonMapFormatVisitor expectMapFormat(JavaType written) {
        return note(Kind.MAP, written);
    }

    @Override
    public @Nullable JsonStringFormatVisitor expectStringFormat(JavaType written) {
        return note(Kind.STRING, written);
    }

    @Override
    public @Nullable JsonNumberFormatVisitor expectNumberFormat(JavaType written) {
        return note(Kind.NUMBER, written);
    }

    @Override
    public @Nullable JsonIntegerFormatVisitor expectIntegerFormat(JavaType written) {
        return note(Kind.NUMBER, written);
    }

    @Override
    public @Nullable JsonBooleanFormatVisitor expectBooleanFormat(JavaType written) {
        return note(Kind.BOOLEAN, written);
    }

    /** Returns no visitor, which tells Jackson to go no deeper. */
    @SuppressWarnings("TypeParameterUnusedInFormals")
    private <V> @Nullable V note(Kind found, @Nullable JavaType written) {
        kind = found;
        type = requireNonNullElse(written, type);
        return null;
    }
}
