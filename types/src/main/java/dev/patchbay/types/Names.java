package dev.patchbay.types;

import static java.util.stream.Collectors.joining;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Hands out the exported names, each once. */
final class Names {
    static final String NAMESPACES = "Namespaces";
    static final String BINARY = "Binary";

    private static final Pattern BETWEEN_WORDS = Pattern.compile("[^\\p{L}\\p{Nd}]+");

    /** With the globals that the file mentions, which a declaration would hide. */
    private final Set<String> taken = new HashSet<>(Set.of(NAMESPACES, BINARY, "ArrayBuffer", "Uint8Array"));

    private final Map<String, String> namespaces = new HashMap<>();

    /** {@code /team/{id}} gives {@code TeamIdApi}. */
    String ofNamespace(String pattern) {
        return namespaces.computeIfAbsent(pattern, absent -> {
            String name = pattern.equals("/") ? "Root" : pascalCase(words(pattern));
            return claim((name.isEmpty() || Character.isDigit(name.charAt(0)) ? "Namespace" : "") + name + "Api");
        });
    }

    /** A class has its simple name, after as much of what encloses it as tells it from the others. */
    Map<Class<?>, String> ofClasses(Set<Class<?>> classes) {
        Map<Class<?>, String> names = new HashMap<>();
        for (Class<?> type :
                classes.stream().sorted(Comparator.comparing(Class::getName)).toList()) {
            int depth = 0;
            while (depth < words(type.getName()).size() && !isDistinct(type, depth, classes)) {
                depth++;
            }
            names.put(type, claim(qualified(type, depth)));
        }
        return names;
    }

    private boolean isDistinct(Class<?> type, int depth, Set<Class<?>> classes) {
        String name = qualified(type, depth);
        return !taken.contains(name)
                && !Character.isDigit(name.charAt(0))
                && classes.stream()
                        .noneMatch(other ->
                                other != type && qualified(other, depth).equals(name));
    }

    private String claim(String wanted) {
        String name = wanted;
        for (int number = 2; !taken.add(name); number++) {
            name = wanted + number;
        }
        return name;
    }

    private static String qualified(Class<?> type, int depth) {
        String full = type.getName();
        List<String> outer =
                words(full.substring(0, full.length() - type.getSimpleName().length()));
        return pascalCase(outer.subList(Math.max(0, outer.size() - depth), outer.size())) + type.getSimpleName();
    }

    private static List<String> words(String text) {
        return BETWEEN_WORDS.splitAsStream(text).filter(word -> !word.isEmpty()).toList();
    }

    private static String pascalCase(List<String> words) {
        return words.stream()
                .map(word -> Character.toUpperCase(word.charAt(0)) + word.substring(1))
                .collect(joining());
    }
}
