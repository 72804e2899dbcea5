package dev.patchbay.internal.config.support;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds what was declared for a name. An exact name wins over a pattern, and a pattern over any that matches all its
 * names and more. Between patterns that only overlap, the order of declaration decides.
 */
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
            int place = 0;
            while (place < patterns.size() && !patterns.get(place).pattern.covers(pattern)) {
                place++;
            }
            patterns.add(place, new Entry<>(pattern, value));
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

    /** A sentence for each two patterns that share a name which nothing more specific than both decides. */
    public List<String> ties() {
        List<String> ties = new ArrayList<>();
        for (int i = 0; i < patterns.size(); i++) {
            NamePattern first = patterns.get(i).pattern;
            for (Entry<T> later : patterns.subList(i + 1, patterns.size())) {
                String shared = first.sharedWith(later.pattern);
                if (shared == null || later.pattern.covers(first)) {
                    continue;
                }
                NamePattern winner = requireNonNull(find(shared)).match.pattern();
                if (!first.covers(winner) || !later.pattern.covers(winner)) {
                    ties.add("'%s' and '%s' both match '%s', and neither is more specific, so '%s' decides"
                            .formatted(first, later.pattern, shared.replace(Overlap.ONE, 'x'), winner));
                }
            }
        }
        return ties;
    }

    /** Everything declared, by its name or pattern. */
    public Map<String, T> all() {
        Map<String, T> all = new LinkedHashMap<>();
        exact.forEach((name, found) -> all.put(name, found.value));
        patterns.forEach(entry -> all.put(entry.pattern.toString(), entry.value));
        return all;
    }
}
