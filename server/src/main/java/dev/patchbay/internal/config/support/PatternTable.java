package dev.patchbay.internal.config.support;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds what was declared for a name. An exact name wins, then the first pattern that matches. */
public final class PatternTable<T> {
    /** A declaration, with how the name matched it. */
    public record Found<T>(T value, NamePattern.Match match) {}

    private record Entry<T>(NamePattern pattern, T value) {}

    private final Map<String, Found<T>> exact = new LinkedHashMap<>();
    private final List<Entry<T>> patterns = new ArrayList<>();

    public void add(String what, NamePattern pattern, T value) {
        String text = pattern.toString();
        if (exact.containsKey(text) || patterns.stream().anyMatch(entry -> entry.pattern.sameAs(pattern))) {
            throw new IllegalArgumentException(what + " '" + text + "' is declared twice: merge the two");
        }
        if (pattern.isLiteral()) {
            exact.put(text, new Found<>(value, requireNonNull(pattern.match(text))));
        } else {
            patterns.add(new Entry<>(pattern, value));
        }
    }

    public @Nullable Found<T> find(String name) {
        Found<T> found = exact.get(name);
        for (int i = 0; found == null && i < patterns.size(); i++) {
            NamePattern.Match match = patterns.get(i).pattern.match(name);
            found = match == null ? null : new Found<>(patterns.get(i).value, match);
        }
        return found;
    }

    /** Everything declared, by its name or pattern. */
    public Map<String, T> all() {
        Map<String, T> all = new LinkedHashMap<>();
        exact.forEach((name, found) -> all.put(name, found.value));
        patterns.forEach(entry -> all.put(entry.pattern.toString(), entry.value));
        return all;
    }
}
