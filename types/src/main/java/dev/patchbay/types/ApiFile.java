package dev.patchbay.types;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.patchbay.internal.config.AppSettings;
import dev.patchbay.internal.config.NamespaceSettings;
import dev.patchbay.internal.config.handlers.HandlerSettings;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import tools.jackson.databind.json.JsonMapper;

/** Lays out the file: the declared types, an interface for each namespace, and the table of namespaces. */
final class ApiFile {
    private static final String HEADER = """
            // Generated from the server's handlers by patchbay-types. Change the Java, and generate again.
            /* eslint-disable */""";

    private final JsonMapper mapper;

    /** Sorted, as everything here is, so that moving a declaration changes nothing. */
    private final Map<String, NamespaceSettings> namespaces;

    ApiFile(AppSettings app) {
        mapper = app.mapper();
        namespaces = new TreeMap<>(app.namespaces().all());
    }

    String text() {
        // A name depends on which other types there are, so a first pass finds them all.
        Types draft = new Types(mapper, Class::getSimpleName);
        parts(draft, new Names());
        Names names = new Names();
        namespaces.keySet().forEach(names::ofNamespace);
        Map<Class<?>, String> typeNames = names.ofClasses(draft.declared());
        return String.join("\n\n", parts(new Types(mapper, type -> requireNonNull(typeNames.get(type))), names)) + "\n";
    }

    private List<String> parts(Types types, Names names) {
        List<String> apis = new ArrayList<>();
        Members table = new Members();
        namespaces.forEach((pattern, namespace) -> {
            apis.add(api(namespace, types).declaration(names.ofNamespace(pattern)));
            table.addPattern(pattern, names.ofNamespace(pattern));
        });
        List<String> parts = new ArrayList<>(List.of(HEADER));
        parts.addAll(types.declarations());
        parts.addAll(apis);
        parts.add(table.declaration(Names.NAMESPACES));
        return parts;
    }

    private static Members api(NamespaceSettings namespace, Types types) {
        Members calls = new Members();
        new TreeMap<>(namespace.handlers()).forEach((name, handler) -> calls.add(name, call(handler, types)));
        Members events = new Members();
        new TreeMap<>(namespace.events())
                .forEach((name, type) -> events.addPattern(name, "[" + (isVoid(type) ? "" : types.of(type)) + "]"));
        List<String> topics = namespace.topics().all().keySet().stream()
                .sorted()
                .map(Members::namesMatching)
                .toList();
        return new Members()
                .add("calls", calls.literal())
                .add("events", events.literal())
                .add("topics", Types.union(topics));
    }

    private static String call(HandlerSettings handler, Types types) {
        return "{ args: [%s]; result: %s; progress: %s }"
                .formatted(
                        handler.parameters().stream().map(types::of).collect(joining(", ")),
                        isVoid(handler.resultType()) ? "void" : types.of(handler.resultType()),
                        handler.mode() == HandlerSettings.Mode.TASK ? types.of(handler.progressType()) : "never");
    }

    private static boolean isVoid(Type type) {
        return type.equals(void.class) || type.equals(Void.class);
    }
}
