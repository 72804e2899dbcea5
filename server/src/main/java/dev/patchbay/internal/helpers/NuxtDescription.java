package dev.patchbay.internal.helpers;

import dev.patchbay.internal.config.NamespaceSettings;
import dev.patchbay.internal.wire.RequiredComponents;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The answer to nuxt-socket-io's {@code getAPI}: each handler and declared event, with a template of its payload. */
public final class NuxtDescription {
    private static final String EVENT = "getAPI";

    private NuxtDescription() {}

    public static void declare(NamespaceSettings namespace) {
        NamespaceSettings.ApiLabel api = namespace.apiLabel();
        if (api != null) {
            namespace.reply(EVENT, call -> of(namespace, api.label(), api.version()));
        }
    }

    private static Map<String, Object> of(NamespaceSettings namespace, String label, double version) {
        Map<String, Object> methods = new LinkedHashMap<>();
        namespace.handlers().forEach((event, handler) -> {
            Type message = handler.parameters().isEmpty()
                    ? Object.class
                    : handler.parameters().get(0);
            if (!event.equals(EVENT) && !event.startsWith("$")) {
                methods.put(event, Map.of("msg", template(message), "resp", template(handler.resultType())));
            }
        });
        Map<String, Object> events = new LinkedHashMap<>();
        namespace.events().forEach((event, type) -> {
            if (!event.contains("{")) {
                events.put(event, Map.of("data", template(type)));
            }
        });
        return Map.of("label", label, "version", version, "methods", methods, "evts", events);
    }

    private static Object template(Type type) {
        return template(type, Set.of());
    }

    /** An empty value of the type's shape. The client sends it when a method is called with no argument. */
    private static Object template(Type type, Set<Class<?>> enclosing) {
        Type raw = type instanceof ParameterizedType generic ? generic.getRawType() : type;
        if (!(raw instanceof Class<?> known) || known == void.class || enclosing.contains(known)) {
            return Map.of();
        } else if (known == String.class) {
            return "";
        } else if (known == boolean.class || known == Boolean.class) {
            return false;
        } else if (known.isPrimitive() || Number.class.isAssignableFrom(known)) {
            return 0;
        } else if (known.isArray() || Collection.class.isAssignableFrom(known)) {
            return List.of();
        } else if (known.isEnum() && known.getEnumConstants().length > 0) {
            return known.getEnumConstants()[0];
        }
        return known.isRecord() ? requiredFields(known, enclosing) : Map.of();
    }

    private static Map<String, Object> requiredFields(Class<?> record, Set<Class<?>> enclosing) {
        Set<Class<?>> path = new HashSet<>(enclosing);
        path.add(record);
        Map<String, Object> fields = new LinkedHashMap<>();
        for (RecordComponent component : record.getRecordComponents()) {
            if (!RequiredComponents.isOptional(component)) {
                fields.put(component.getName(), template(component.getGenericType(), path));
            }
        }
        return fields;
    }
}
