package dev.patchbay.internal.wire;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Turns valid JSON into maps, lists, strings and numbers, as Jackson's defaults do. Setting a Jackson parser up costs
 * more than reading a small message, so this takes the common cases and leaves the rest to it.
 */
final class PlainReader {
    /** Stands for a value with something in it that Jackson has a rule or a limit for. */
    static final Object UNUSUAL = new Object();

    /** So many digits always fit a long. */
    private static final int MAX_INTEGER_LENGTH = 18;

    /** Above this size Jackson's set-up is no longer worth saving, and below it none of its limits on length applies. */
    private static final int MAX_BYTES = 900;

    private final byte[] bytes;
    private final int end;
    private int at;
    private boolean unusual;

    private PlainReader(Json value) {
        this.bytes = value.bytes;
        this.at = value.start;
        this.end = value.end;
    }

    /** The value, or {@link #UNUSUAL}. */
    static @Nullable Object read(Json value) {
        if (value.hasBinary() || value.textSize() > MAX_BYTES) {
            return UNUSUAL;
        }
        PlainReader reader = new PlainReader(value);
        Object read = reader.value();
        return reader.unusual ? UNUSUAL : read;
    }

    private @Nullable Object value() {
        return switch (next()) {
            case '{' -> object();
            case '[' -> array();
            case '"' -> string().string();
            case 't' -> word("true", true);
            case 'f' -> word("false", false);
            case 'n' -> word("null", null);
            default -> number();
        };
    }

    private Map<String, @Nullable Object> object() {
        Map<String, @Nullable Object> members = new LinkedHashMap<>();
        at++;
        while (next() != '}') {
            String key = string().name();
            members.put(key, value());
        }
        at++;
        return members;
    }

    private List<@Nullable Object> array() {
        List<@Nullable Object> elements = new ArrayList<>();
        at++;
        while (next() != ']') {
            elements.add(value());
        }
        at++;
        return elements;
    }

    private Json string() {
        int start = at++;
        while ((at = Words.skipPlainText(bytes, at, end)) < end && bytes[at] != '"') {
            boolean escape = bytes[at] == '\\';
            // It may spell half a surrogate pair, which Jackson refuses in a key.
            unusual |= escape && bytes[at + 1] == 'u';
            at += escape ? 2 : 1;
        }
        return new Json(bytes, start, ++at, List.of());
    }

    private @Nullable Object word(String spelling, @Nullable Object meaning) {
        at += spelling.length();
        return meaning;
    }

    private Object number() {
        int start = at;
        boolean whole = true;
        long magnitude = 0;
        for (at += bytes[at] == '-' ? 1 : 0; at < end && !endsNumber(bytes[at]); at++) {
            whole &= bytes[at] >= '0' && bytes[at] <= '9';
            magnitude = magnitude * 10 + bytes[at] - '0';
        }
        if (!whole) {
            return Double.valueOf(new String(bytes, start, at - start, US_ASCII));
        }
        unusual |= at - start > MAX_INTEGER_LENGTH;
        long number = bytes[start] == '-' ? -magnitude : magnitude;
        if (number == (int) number) {
            return (int) number;
        }
        return number;
    }

    /** Moves to the next token. The text is valid, so its commas and colons say nothing. */
    private byte next() {
        while (bytes[at] <= ' ' || bytes[at] == ',' || bytes[at] == ':') {
            at++;
        }
        return bytes[at];
    }

    private static boolean endsNumber(byte next) {
        return next <= ' ' || next == ',' || next == '}' || next == ']';
    }
}
