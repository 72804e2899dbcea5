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
    private final Pattern regex;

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
        String parameterRegex = "([^" + separators + "]+)";
        StringBuilder expression = new StringBuilder();
        Matcher parameter = PARAMETER.matcher(text);
        int at = 0;
        while (parameter.find()) {
            if (parameters.contains(parameter.group(1)) || (at > 0 && parameter.start() == at)) {
                throw new IllegalArgumentException(
                        "'" + text + "' is ambiguous: give each parameter its own name, and put text between them");
            }
            parameters.add(parameter.group(1));
            expression.append(literal(text.substring(at, parameter.start()))).append(parameterRegex);
            at = parameter.end();
        }
        regex = Pattern.compile(expression + literal(text.substring(at)));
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

    public @Nullable Match match(String name) {
        if (isLiteral()) {
            return text.equals(name) ? new Match(this, text, List.of()) : null;
        }
        Matcher matcher = regex.matcher(name);
        if (!matcher.matches()) {
            return null;
        }
        return new Match(
                this,
                name,
                IntStream.rangeClosed(1, parameters.size())
                        .mapToObj(matcher::group)
                        .toList());
    }

    /** Whether both match the same names, whatever they call their parameters. */
    boolean sameAs(NamePattern other) {
        return regex.pattern().equals(other.regex.pattern());
    }

    /** Whether this matches every name that the other does. */
    boolean covers(NamePattern other) {
        // Only a parameter can match a brace, and it can then match whatever else the other's parameter stands for.
        return regex.matcher(other.withParametersAs("" + Overlap.ONE)).matches();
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

    private String withParametersAs(String replacement) {
        return PARAMETER.matcher(text).replaceAll(replacement);
    }

    private String literal(String part) {
        if (part.contains("{") || part.contains("}")) {
            throw new IllegalArgumentException("'" + text + "' has a stray brace: a parameter looks like {id}");
        }
        return Pattern.quote(part);
    }
}
