package dev.patchbay.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One valid JSON value, kept as the bytes it came in. Immutable.
 *
 * <p>Binary data rides beside the text: each {@link Binary} names a stretch of the text that stands in for it. Users'
 * text can therefore never pass for binary, whatever it spells.
 */
public final class Json {
    public static final Json NULL = literal("null");
    public static final Json TRUE = literal("true");
    public static final Json FALSE = literal("false");
    public static final Json EMPTY_OBJECT = literal("{}");

    /** The depth for text that is known to be valid. */
    private static final int ANY_DEPTH = Integer.MAX_VALUE;

    private static final int LONG_ARRAY_BYTES = 4096;

    /** The types of JSON, and binary. */
    public enum Kind {
        OBJECT("an object"),
        ARRAY("an array"),
        STRING("a string"),
        NUMBER("a number"),
        BOOLEAN("a boolean"),
        NULL("null"),
        BINARY("binary data");

        private final String phrase;

        Kind(String phrase) {
            this.phrase = phrase;
        }

        /** The kind as an error message names it. */
        public String phrase() {
            return phrase;
        }
    }

    /** Data that takes the place of the text from {@code start} to {@code end}. */
    @SuppressWarnings("ArrayRecordComponent") // Shared, never compared.
    record Binary(int start, int end, byte[] data) {
        Binary shift(int distance) {
            return new Binary(start + distance, end + distance, data);
        }
    }

    final byte[] bytes;
    final int start;
    final int end;

    /** In the order of the text. */
    final List<Binary> binaries;

    Json(byte[] bytes, int start, int end, List<Binary> binaries) {
        this.bytes = bytes;
        this.start = start;
        this.end = end;
        this.binaries = binaries;
    }

    /** Reads a whole message or body. It may begin with a byte-order mark, also one of UTF-16. */
    public static Json parse(byte[] text, int maxDepth) {
        if (startsWith(text, 0xfe, 0xff) || startsWith(text, 0xff, 0xfe)) {
            return parse(new String(text, StandardCharsets.UTF_16).getBytes(UTF_8), maxDepth);
        }
        return parse(text, startsWith(text, 0xef, 0xbb, 0xbf) ? 3 : 0, text.length, maxDepth);
    }

    public static Json parse(byte[] bytes, int from, int to, int maxDepth) {
        JsonScanner scanner = new JsonScanner(bytes, from, to);
        Json value = scanner.value(maxDepth);
        scanner.expectEnd();
        return value;
    }

    /** Checks an array and splits it in the same pass. */
    static List<Json> parseArray(byte[] bytes, int from, int to, int maxDepth) {
        JsonScanner scanner = new JsonScanner(bytes, from, to);
        List<Json> elements = to - from < LONG_ARRAY_BYTES ? new ArrayList<>(4) : new Slices(bytes);
        scanner.array(maxDepth, elements);
        scanner.expectEnd();
        return elements;
    }

    public static Json of(String text) {
        return new ByteWriter(text.length() + 2).quoted(text).toJson(List.of());
    }

    public static Json of(long number) {
        return literal(Long.toString(number));
    }

    public static Json of(byte[] data) {
        return new Json(NULL.bytes, NULL.start, NULL.end, List.of(new Binary(NULL.start, NULL.end, data)));
    }

    public static Json array(List<Json> elements) {
        JsonBuilder builder = JsonBuilder.array();
        elements.forEach(builder::add);
        return builder.build();
    }

    /** Values for a wire that has room for one: null for none, and an array for several. */
    public static Json single(List<Json> values) {
        return values.isEmpty() ? NULL : values.size() == 1 ? values.get(0) : array(values);
    }

    public static JsonBuilder object() {
        return JsonBuilder.object();
    }

    public Kind kind() {
        if (!binaries.isEmpty() && binaries.get(0).start == start) {
            return Kind.BINARY;
        }
        return switch (bytes[start]) {
            case '{' -> Kind.OBJECT;
            case '[' -> Kind.ARRAY;
            case '"' -> Kind.STRING;
            case 't', 'f' -> Kind.BOOLEAN;
            case 'n' -> Kind.NULL;
            default -> Kind.NUMBER;
        };
    }

    public boolean is(Kind kind) {
        return kind() == kind;
    }

    public boolean hasBinary() {
        return !binaries.isEmpty();
    }

    /** The length of the text, without binary data. */
    public int textSize() {
        return end - start;
    }

    /** The length of the text and the binary data. */
    public int size() {
        int size = textSize();
        for (int i = 0; i < binaries.size(); i++) {
            size += binaries.get(i).data.length;
        }
        return size;
    }

    /** The elements of an array. */
    public List<Json> elements() {
        return withBinaries(parseArray(bytes, start, end, ANY_DEPTH), binaries);
    }

    /** The members of an object, in order. Of a repeated key the last counts, as in JavaScript. */
    public Map<String, Json> fields() {
        Map<String, Json> fields = new LinkedHashMap<>();
        if (binaries.isEmpty()) {
            new JsonScanner(bytes, start, end).object(ANY_DEPTH, (name, value) -> fields.put(name.name(), value));
            return fields;
        }
        List<Json> members = new ArrayList<>();
        new JsonScanner(bytes, start, end).object(ANY_DEPTH, (name, value) -> Collections.addAll(members, name, value));
        withBinaries(members, binaries);
        for (int i = 0; i < members.size(); i += 2) {
            fields.put(members.get(i).name(), members.get(i + 1));
        }
        return fields;
    }

    /** The value at a key, or null if there is none or this is no object. */
    public @Nullable Json field(String key) {
        if (!is(Kind.OBJECT)) {
            return null;
        }
        List<Json> last = new ArrayList<>(1);
        new JsonScanner(bytes, start, end).object(ANY_DEPTH, (name, value) -> {
            if (name.name().equals(key)) {
                last.clear();
                last.add(value);
            }
        });
        if (last.isEmpty()) {
            return null;
        }
        Json found = last.get(0);
        return withBinaries(
                        last,
                        binaries.stream()
                                .filter(binary -> binary.start >= found.start)
                                .toList())
                .get(0);
    }

    /** The string at a key, or null if there is none or this is no object. */
    public @Nullable String stringField(String key) {
        Json value = field(key);
        return value != null && value.is(Kind.STRING) ? value.string() : null;
    }

    /** The text of a string. */
    public String string() {
        String raw = new String(bytes, start + 1, textSize() - 2, UTF_8);
        return raw.indexOf('\\') < 0 ? raw : unescape(raw);
    }

    /** As {@link #string}, for text that is likely to have come before. */
    public String name() {
        return Names.of(this);
    }

    /** The data of a binary value. */
    public byte[] binary() {
        return binaries.get(0).data;
    }

    /** Writes the text, and lets {@code standIn} write something in place of each binary part. */
    public void writeTo(ByteWriter out, Consumer<byte[]> standIn) {
        int at = start;
        for (int i = 0; i < binaries.size(); i++) {
            Binary binary = binaries.get(i);
            out.put(bytes, at, binary.start - at);
            standIn.accept(binary.data);
            at = binary.end;
        }
        out.put(bytes, at, end - at);
    }

    /** This value in an array of its own, so that keeping it does not keep the message that it came in. */
    public Json compact() {
        List<Binary> moved =
                binaries.stream().map(binary -> binary.shift(-start)).toList();
        return new Json(Arrays.copyOfRange(bytes, start, end), 0, textSize(), moved);
    }

    /** This value, compacted if it is much less than the message that it came in. */
    public Json trimmed() {
        return bytes.length - textSize() > 256 ? compact() : this;
    }

    /** The JSON text, with binary data as base64 strings. */
    @Override
    public String toString() {
        return hasBinary()
                ? new String(new ByteWriter(size()).json(this).toByteArray(), UTF_8)
                : new String(bytes, start, textSize(), UTF_8);
    }

    /** Gives each of these neighbouring parts of one text the binaries that lie inside it. */
    static List<Json> withBinaries(List<Json> parts, List<Binary> binaries) {
        if (parts instanceof Slices slices) {
            return slices.with(binaries);
        }
        int next = 0;
        for (int i = 0; i < parts.size() && next < binaries.size(); i++) {
            Json part = parts.get(i);
            int first = next;
            while (next < binaries.size() && binaries.get(next).end <= part.end) {
                next++;
            }
            parts.set(i, new Json(part.bytes, part.start, part.end, List.copyOf(binaries.subList(first, next))));
        }
        return parts;
    }

    private static String unescape(String raw) {
        StringBuilder text = new StringBuilder(raw.length());
        int at = 0;
        while (at < raw.length()) {
            char next = raw.charAt(at++);
            if (next != '\\') {
                text.append(next);
            } else if (raw.charAt(at) == 'u') {
                text.append((char) HexFormat.fromHexDigits(raw, at + 1, at + 5));
                at += 5;
            } else {
                text.append("\"\\/\b\f\n\r\t".charAt("\"\\/bfnrt".indexOf(raw.charAt(at++))));
            }
        }
        return text.toString();
    }

    private static boolean startsWith(byte[] text, int... prefix) {
        for (int i = 0; i < prefix.length; i++) {
            if (i == text.length || (text[i] & 0xff) != prefix[i]) {
                return false;
            }
        }
        return true;
    }

    private static Json literal(String text) {
        return new Json(text.getBytes(UTF_8), 0, text.length(), List.of());
    }
}
