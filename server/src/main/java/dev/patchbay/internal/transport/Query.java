package dev.patchbay.internal.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.patchbay.Refusal;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.BiConsumer;

/** Steps through the pairs of a query string in one pass, and decodes only what is asked for. */
public final class Query {
    private final String text;
    private int nameStart;
    private int nameEnd;
    private int end;
    private boolean nameIsEncoded;

    private Query(String text, int from) {
        this.text = text;
        this.end = from - 1;
    }

    /**
     * Gives the decoded pairs of a query string.
     *
     * @throws Refusal if an escape is broken
     */
    public static void forEach(String query, BiConsumer<String, String> pairs) {
        Query pair = new Query(query, 0);
        while (pair.next()) {
            pairs.accept(pair.name(), pair.value());
        }
    }

    /**
     * The values of a name in a request's target.
     *
     * @throws Refusal if an escape anywhere in the query is broken
     */
    static List<String> valuesIn(String target, String name) {
        int mark = target.indexOf('?');
        Query pair = new Query(target, mark < 0 ? target.length() : mark + 1);
        List<String> values = new ArrayList<>(0);
        while (pair.next()) {
            if (pair.isNamed(name)) {
                values.add(pair.value());
            }
        }
        return values;
    }

    /**
     * Undoes percent-encoding.
     *
     * @throws Refusal if it is broken
     */
    public static String decode(String text, boolean plusIsSpace) {
        if (text.indexOf('%') < 0 && text.indexOf('+') < 0) {
            return text;
        }
        try {
            return URLDecoder.decode(plusIsSpace ? text : text.replace("+", "%2B"), UTF_8);
        } catch (IllegalArgumentException broken) {
            throw brokenEscape();
        }
    }

    private boolean next() {
        nameStart = end + 1;
        while (nameStart < text.length() && text.charAt(nameStart) == '&') {
            nameStart++;
        }
        nameEnd = -1;
        nameIsEncoded = false;
        for (end = nameStart; end < text.length() && text.charAt(end) != '&'; end++) {
            char next = text.charAt(end);
            if (next == '%' && !(isHexDigit(end + 1) && isHexDigit(end + 2))) {
                throw brokenEscape();
            }
            nameEnd = nameEnd < 0 && next == '=' ? end : nameEnd;
            nameIsEncoded |= nameEnd < 0 && (next == '%' || next == '+');
        }
        nameEnd = nameEnd < 0 ? end : nameEnd;
        return end > nameStart;
    }

    private boolean isNamed(String name) {
        return nameIsEncoded
                ? name().equals(name)
                : nameEnd - nameStart == name.length() && text.startsWith(name, nameStart);
    }

    private String name() {
        return decode(text.substring(nameStart, nameEnd), true);
    }

    private String value() {
        return decode(text.substring(Math.min(nameEnd + 1, end), end), true);
    }

    private boolean isHexDigit(int at) {
        return at < text.length() && HexFormat.isHexDigit(text.charAt(at));
    }

    private static Refusal brokenEscape() {
        return new Refusal("the URL has a % that two hex digits do not follow");
    }
}
