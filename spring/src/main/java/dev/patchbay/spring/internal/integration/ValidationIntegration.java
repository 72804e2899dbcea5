package dev.patchbay.spring.internal.integration;

import dev.patchbay.internal.config.AppSettings;
import dev.patchbay.internal.model.WrongShape;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.ElementKind;
import jakarta.validation.Path;
import jakarta.validation.Validator;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Applies Bean Validation to payloads, and refuses with the names of the fields that break a constraint. */
public record ValidationIntegration(Validator validator) implements Integration {
    /** These two bound the refusal, since the sender chooses how many elements and which map keys there are. */
    private static final int MAX_FIELDS = 20;

    private static final int MAX_KEY_LENGTH = 64;

    /** A lambda has nowhere to put {@code @Valid}, so its arguments are always checked. */
    @Override
    public void complete(AppSettings settings) {
        settings.namespaces().all().values().stream()
                .flatMap(namespace -> namespace.handlers().values().stream())
                .filter(handler -> !handler.parameters().isEmpty())
                .forEach(handler -> handler.checkArguments(this::checkAll));
    }

    @Override
    public void checkCall(Object bean, Method method, @Nullable Object[] arguments) {
        if (!Modifier.isStatic(method.getModifiers())) {
            refuseAny(validator.forExecutables().validateParameters(bean, method, arguments));
        }
    }

    private void checkAll(@Nullable Object[] arguments) {
        for (Object argument : arguments) {
            if (argument instanceof Collection<?> elements) {
                checkAll(elements.toArray());
            } else if (argument instanceof Map<?, ?> entries) {
                checkAll(entries.values().toArray());
            } else if (argument instanceof Object[] elements) {
                checkAll(elements);
            } else if (argument != null) {
                refuseAny(validator.validate(argument));
            }
        }
    }

    private static void refuseAny(Set<ConstraintViolation<Object>> violations) {
        if (violations.isEmpty()) {
            return;
        }
        Map<String, String> fields = new TreeMap<>();
        violations.stream()
                .map(violation -> Map.entry(fieldOf(violation.getPropertyPath()), violation.getMessage()))
                .sorted(Map.Entry.<String, String>comparingByKey().thenComparing(Map.Entry.comparingByValue()))
                .limit(MAX_FIELDS)
                .forEach(problem ->
                        fields.merge(problem.getKey(), problem.getValue(), (one, other) -> one + ", and " + other));
        String message = fields.entrySet().stream()
                .map(field -> (field.getKey().isEmpty() ? "" : "field '" + field.getKey() + "': ") + field.getValue())
                .collect(Collectors.joining("; "));
        throw new WrongShape(message, Map.of("fields", fields));
    }

    /** The path within the payload, such as {@code lines[2].count}, or the parameter's name if it is the payload. */
    private static String fieldOf(Path path) {
        StringBuilder field = new StringBuilder();
        String parameter = "";
        for (Path.Node node : path) {
            if (node.isInIterable()) {
                String key = Objects.toString(node.getIndex() == null ? node.getKey() : node.getIndex(), "");
                field.append('[')
                        .append(key, 0, Math.min(key.length(), MAX_KEY_LENGTH))
                        .append(']');
            }
            if (node.getKind() == ElementKind.PARAMETER) {
                parameter = node.getName();
            } else if (node.getKind() == ElementKind.PROPERTY) {
                field.append(field.isEmpty() ? "" : ".").append(node.getName());
            }
        }
        return field.isEmpty() ? parameter : field.toString();
    }
}
