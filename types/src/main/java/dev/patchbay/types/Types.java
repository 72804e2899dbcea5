package dev.patchbay.types;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.patchbay.Arguments;
import dev.patchbay.Payload;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.RequiredComponents;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.jsontype.TypeSerializer;

/** Spells Java types in TypeScript as the app's mapper writes them, and declares the classes that it meets. */
final class Types {
    private static final String UNKNOWN = "unknown";
    private static final String OR_NULL = " | null";
    private static final Set<Class<?>> UNBOUND =
            Set.of(Object.class, Payload.class, Arguments.class, Arguments.Spread.class);
    private static final String BINARY_DECLARATION = "/** Bytes. Outside Socket.IO they arrive as base64. */\n"
            + alias(Names.BINARY, "ArrayBuffer | Uint8Array | string");

    private final JsonMapper mapper;
    private final Function<Class<?>, String> names;
    private final Set<Class<?>> declared = new HashSet<>();
    private final Map<String, String> declarations = new TreeMap<>();

    Types(JsonMapper mapper, Function<Class<?>, String> names) {
        this.mapper = mapper;
        this.names = names;
    }

    static String union(List<String> members) {
        return members.isEmpty() ? "never" : String.join(" | ", members);
    }

    static String alias(String name, String type) {
        return "export type " + name + " = " + type + ";";
    }

    String of(Type type) {
        return of(mapper.constructType(type), Usage.UNKNOWN);
    }

    Set<Class<?>> declared() {
        return declared;
    }

    Collection<String> declarations() {
        return declarations.values();
    }

    private String of(JavaType type, Usage usage) {
        return of(type, usage, () -> Shape.of(type, mapper));
    }

    private String of(JavaType type, Usage usage, Supplier<Shape> shape) {
        String text = usage.variable().orElseGet(() -> spell(type, usage, shape));
        return usage.isNullable() ? orNull(text) : text;
    }

    private String spell(JavaType type, Usage usage, Supplier<Shape> written) {
        Class<?> raw = type.getRawClass();
        if (UNBOUND.contains(raw)) {
            return UNKNOWN;
        } else if (raw == Void.class) {
            return "null";
        } else if (raw == byte[].class || ByteBuffer.class.isAssignableFrom(raw)) {
            declarations.put(Names.BINARY, BINARY_DECLARATION);
            return Names.BINARY;
        } else if (raw == char[].class) {
            // Jackson describes it as an array, and writes a string.
            return "string";
        } else if (type.isReferenceType()) {
            return orNull(of(type.getReferencedType(), usage.content()));
        }
        Shape shape = written.get();
        if (!shape.type.hasRawClass(raw)) {
            return of(shape.type, Usage.UNKNOWN, () -> shape);
        } else if (!subtypesOf(raw).isEmpty() || (raw.isEnum() && shape.kind == Shape.of(type, mapper).kind)) {
            return reference(type, usage);
        }
        return switch (shape.kind) {
            case UNKNOWN -> raw.isRecord() && raw.getRecordComponents().length == 0 ? reference(type, usage) : UNKNOWN;
            case STRING -> "string";
            case NUMBER -> "number";
            case BOOLEAN -> "boolean";
            case ARRAY -> arrayOf(contentOf(type, usage));
            case MAP -> mapOf(type.getKeyType(), contentOf(type, usage));
            case OBJECT ->
                type.isMapLikeType() ? mapOf(type.getKeyType(), contentOf(type, usage)) : reference(type, usage);
        };
    }

    private String contentOf(JavaType container, Usage usage) {
        JavaType content = container.hasContentType() ? container.getContentType() : container.containedType(0);
        if (content == null) {
            return UNKNOWN;
        }
        Class<?> raw = content.getRawClass();
        // A class that is a list of itself would never end.
        return container.hasRawClass(raw) && container.getBindings().isEmpty() ? UNKNOWN : of(content, usage.content());
    }

    private String mapOf(@Nullable JavaType key, String value) {
        if (key != null && key.isEnumType() && Shape.of(key, mapper).kind == Shape.Kind.STRING) {
            return "{ [key in " + of(key) + "]?: " + value + " }";
        }
        return "{ [key: string]: " + value + " }";
    }

    private String reference(JavaType type, Usage usage) {
        Class<?> raw = type.getRawClass();
        if (declared.add(raw)) {
            String name = names.apply(raw);
            Stream<String> variables = Stream.of(raw.getTypeParameters()).map(TypeVariable::getName);
            declarations.put(name, declaration(name + inAngles(variables), raw));
        }
        return names.apply(raw)
                + inAngles(IntStream.range(0, raw.getTypeParameters().length)
                        .mapToObj(index -> of(type.containedTypeOrUnknown(index), usage.argument(index))));
    }

    private String declaration(String head, Class<?> raw) {
        if (raw.isEnum()) {
            return alias(
                    head,
                    union(Stream.of(raw.getEnumConstants())
                            .map(mapper::writeValueAsString)
                            .toList()));
        } else if (!subtypesOf(raw).isEmpty()) {
            return alias(
                    head,
                    union(subtypesOf(raw).stream()
                            .map(subtype -> asMemberOf(raw, subtype))
                            .toList()));
        }
        JavaType type = mapper.constructType(raw);
        Shape shape = Shape.of(type, mapper);
        Members members = new Members();
        TypeSerializer tag = shape.getContext().findTypeSerializer(type);
        if (tag != null && tag.getTypeInclusion() == JsonTypeInfo.As.PROPERTY) {
            String id = tag.getTypeIdResolver().idFromValueAndType(shape.getContext(), null, raw);
            members.add(tag.getPropertyName(), Json.of(id).toString());
        } else if (tag != null && tag.getTypeInclusion().name().startsWith("WRAPPER")) {
            return alias(head, UNKNOWN);
        }
        shape.properties.forEach(property -> addProperty(members, shape, property));
        return members.declaration(head);
    }

    private void addProperty(Members members, Shape owner, BeanProperty property) {
        Member member = property.getMember().getMember();
        String type = of(property.getType(), Usage.of(member, owner.type.getRawClass()), () -> owner.of(property));
        if (isOptional(member, property.getType())) {
            members.addOptional(property.getName(), orNull(type));
        } else {
            members.add(property.getName(), type);
        }
    }

    /** A subtype within its parent's union, with those of the parent's type variables that it passes on. */
    private String asMemberOf(Class<?> parent, Class<?> subtype) {
        List<Type> passed = Stream.concat(
                        Stream.of(subtype.getGenericSuperclass()), Stream.of(subtype.getGenericInterfaces()))
                .filter(type -> type instanceof ParameterizedType generic
                        && generic.getRawType().equals(parent))
                .flatMap(type -> Stream.of(((ParameterizedType) type).getActualTypeArguments()))
                .toList();
        String spelled = of(subtype);
        if (!declared.contains(subtype)) {
            return spelled;
        }
        return names.apply(subtype)
                + inAngles(Stream.of(subtype.getTypeParameters())
                        .map(passed::indexOf)
                        .map(index -> index < 0 ? UNKNOWN : parent.getTypeParameters()[index].getName()));
    }

    /** The server requires a record's components, but for those it calls optional. It requires nothing of a bean. */
    private static boolean isOptional(@Nullable Member member, JavaType type) {
        if (member == null || !member.getDeclaringClass().isRecord()) {
            return !type.isPrimitive();
        }
        return Stream.of(member.getDeclaringClass().getRecordComponents())
                .filter(component -> component.getName().equals(member.getName()))
                .findFirst()
                .map(RequiredComponents::isOptional)
                .orElse(true);
    }

    /** The JDK's own sealed types, such as {@code ZoneId}, are values and not unions. */
    private static List<Class<?>> subtypesOf(Class<?> type) {
        JsonSubTypes listed = type.getDeclaredAnnotation(JsonSubTypes.class);
        if (!Modifier.isAbstract(type.getModifiers())
                || type.isEnum()
                || type.getName().startsWith("java.")) {
            return List.of();
        } else if (listed != null) {
            return Stream.of(listed.value())
                    .<Class<?>>map(JsonSubTypes.Type::value)
                    .toList();
        }
        return type.isSealed() ? List.of(type.getPermittedSubclasses()) : List.of();
    }

    private static String arrayOf(String element) {
        return element.endsWith(OR_NULL) ? "(" + element + ")[]" : element + "[]";
    }

    private static String orNull(String type) {
        return type.equals(UNKNOWN) || type.endsWith(OR_NULL) ? type : type + OR_NULL;
    }

    private static String inAngles(Stream<String> types) {
        String list = types.collect(joining(", "));
        return list.isEmpty() ? "" : "<" + list + ">";
    }
}
