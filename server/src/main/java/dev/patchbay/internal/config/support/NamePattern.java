package dev.patchbay.internal.config.support;

import dev.patchbay.Topic;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A name with parameters, such as {@code /team/{id}} or {@code room:{id}}. */
public final class NamePattern {
    private static final Pattern PARAMETER = Pattern.compile("\\{(\\w+)}");

    private final String text;
    private final List<String> parameters = new ArrayList<>();

    /** The text before each parameter, and then the text after the last. */
    private final List<String> literals = new ArrayList<>();

    /** The characters that no parameter matches. */
    private final String separators;

    /** A name that fits a pattern. */
    public record Match(NamePattern pattern, String name, List<String> values) implements Topic {
        @Override
        public String param(String parameter) {
            int index = pattern.parameters.indexOf(parameter);
            if (index < 0) {
                throw new IllegalArgumentException("'" + pattern + "' has no parameter {" + parameter + "}");
            }
            return values.get(index);
        }
    }

    private NamePattern(String text, String separators) {
        this.text = text;
        this.separators = separators;
        Matcher parameter = PARAMETER.matcher(text);
        int at = 0;
        while (parameter.find()) {
            if (parameters.contains(parameter.group(1)) || (at > 0 && parameter.start() == at)) {
                throw new IllegalArgumentException(
                        "'" + text + "' is ambiguous: give each parameter its own name, and put text between them");
            }
            parameters.add(parameter.group(1));
            literals.add(literal(text.substring(at, parameter.start())));
            at = parameter.end();
        }
        literals.add(literal(text.substring(at)));
    }

    /** A pattern whose parameters stand for one segment of a path. */
    public static NamePattern path(String what, String text) {
        if (!text.startsWith("/")) {
            throw new IllegalArgumentException(what + " must begin with a slash: write '/" + text + "'");
        }
        return new NamePattern(text, "/");
    }

    /** A pattern whose parameters stop at a colon too, so that {@code room:{id}} does not cover {@code room:1:staff}. */
    public static NamePattern room(String text) {
        if (text.isEmpty()) {
            throw new IllegalArgumentException("a topic or room needs a name, such as 'news' or 'room:{id}'");
        }
        return new NamePattern(text, "/:");
    }

    public boolean isLiteral() {
        return parameters.isEmpty();
    }

    /** Earlier parameters take as much as they can. It works from the end and never goes back, so it is linear. */
    public @Nullable Match match(String name) {
        if (isLiteral()) {
            return text.equals(name) ? new Match(this, text, List.of()) : null;
        }
        String suffix = literals.get(parameters.size());
        if (!name.startsWith(literals.get(0)) || !name.endsWith(suffix)) {
            return null;
        }
        String[] values = new String[parameters.size()];
        int end = name.length() - suffix.length();
        for (int i = values.length - 1; i >= 0; i--) {
            String before = literals.get(i);
            int at = i == 0 ? 0 : name.lastIndexOf(before, end - before.length() - 1);
            int start = at + before.length();
            if (at < 0 || start >= end || hasSeparator(name, start, end)) {
                return null;
            }
            values[i] = name.substring(start, end);
            end = at;
        }
        return new Match(this, name, List.of(values));
    }

    /** Whether both match the same names, whatever they call their parameters. */
    boolean sameAs(NamePattern other) {
        return literals.equals(other.literals) && (isLiteral() || separators.equals(other.separators));
    }

    /** Whether this matches every name that the other does. */
    boolean covers(NamePattern other) {
        // Only a parameter can match a brace, and it can then match whatever else the other's parameter stands for.
        return match(other.withParametersAs("" + Overlap.ONE)) != null;
    }

    /** A name that both match, with a brace for each character that is open, or null. */
    @Nullable
    String sharedWith(NamePattern other) {
        String parameter = "" + Overlap.ONE + Overlap.MORE;
        return Overlap.of(withParametersAs(parameter), other.withParametersAs(parameter), separators);
    }

    @Override
    public String toString() {
        return text;
    }

    private boolean hasSeparator(String name, int start, int end) {
        return IntStream.range(start, end).anyMatch(i -> separators.indexOf(name.charAt(i)) >= 0);
    }

    private String withParametersAs(String replacement) {
        return PARAMETER.matcher(text).replaceAll(replacement);
    }

    private String literal(String part) {
        if (part.contains("{") || part.contains("}")) {
            throw new IllegalArgumentException("'" + text + "' has a stray brace: a parameter looks like {id}");
        }
        return part;
    }
}
