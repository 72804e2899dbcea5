package dev.patchbay.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;

/** Builds one message. It keeps room in front for a WebSocket header, so that a frame needs no second copy. */
public final class ByteWriter {
    private static final int START = Frame.MAX_HEADER_BYTES;

    private static final int MAX_DIGITS = 19;
    private static final String SHORT_ESCAPED = "\b\f\n\r\t";
    private static final String SHORT_ESCAPES = "bfnrt";

    private byte[] bytes;
    private int end = START;

    public ByteWriter(int expectedSize) {
        bytes = new byte[START + expectedSize];
    }

    public ByteWriter put(int value) {
        reserve(1);
        bytes[end++] = (byte) value;
        return this;
    }

    public ByteWriter put(byte[] source) {
        return put(source, 0, source.length);
    }

    public ByteWriter put(byte[] source, int offset, int length) {
        reserve(length);
        System.arraycopy(source, offset, bytes, end, length);
        end += length;
        return this;
    }

    /** Writes protocol text, which must be ASCII. */
    public ByteWriter ascii(String text) {
        reserve(text.length());
        for (int i = 0; i < text.length(); i++) {
            bytes[end++] = (byte) text.charAt(i);
        }
        return this;
    }

    public ByteWriter utf8(String text) {
        return put(text.getBytes(UTF_8));
    }

    public ByteWriter number(long value) {
        if (value < 0) {
            return ascii(Long.toString(value));
        }
        int digits = 1;
        for (long bound = 10; digits < MAX_DIGITS && value >= bound; bound *= 10) {
            digits++;
        }
        reserve(digits);
        long rest = value;
        for (int at = end + digits - 1; at >= end; at--) {
            bytes[at] = (byte) ('0' + rest % 10);
            rest /= 10;
        }
        end += digits;
        return this;
    }

    /** Writes any text as a JSON string. */
    public ByteWriter quoted(String text) {
        put('"');
        for (int i = putPlainStart(text); i < text.length(); ) {
            int codePoint = text.codePointAt(i);
            i += Character.charCount(codePoint);
            if (codePoint == '"' || codePoint == '\\') {
                put('\\').put(codePoint);
            } else if (codePoint >= ' ' && codePoint < 0x80) {
                put(codePoint);
            } else if (SHORT_ESCAPED.indexOf(codePoint) >= 0) {
                put('\\').put(SHORT_ESCAPES.charAt(SHORT_ESCAPED.indexOf(codePoint)));
            } else if (codePoint < ' ' || Character.getType(codePoint) == Character.SURROGATE) {
                ascii("\\u").ascii(HexFormat.of().toHexDigits((char) codePoint));
            } else {
                utf8(Character.toString(codePoint));
            }
        }
        return put('"');
    }

    /** Writes a value for a wire with no binary type: binary parts become base64 strings. */
    public ByteWriter json(Json value) {
        value.writeTo(
                this, data -> put('"').put(Base64.getEncoder().encode(data)).put('"'));
        return this;
    }

    public int size() {
        return end - START;
    }

    public byte[] toByteArray() {
        return Arrays.copyOfRange(bytes, START, end);
    }

    /** Hands the bytes over to a frame. The writer must not be used again. */
    public Frame toFrame(Frame.Kind kind) {
        return Frame.around(kind, bytes, START, end);
    }

    /** Hands the bytes over to a value, unchecked. The writer must not be used again. */
    Json toJson(List<Json.Binary> binaries) {
        List<Json.Binary> placed = binaries.isEmpty()
                ? List.of()
                : binaries.stream().map(binary -> binary.shift(START)).toList();
        return new Json(bytes, START, end, placed);
    }

    /** Copies text up to its first character that is not written as one plain byte, and returns how many that were. */
    private int putPlainStart(String text) {
        reserve(text.length());
        int count = 0;
        for (; count < text.length(); count++) {
            char next = text.charAt(count);
            if (next < ' ' || next >= 0x80 || next == '"' || next == '\\') {
                break;
            }
            bytes[end + count] = (byte) next;
        }
        end += count;
        return count;
    }

    private void reserve(int more) {
        if (end + more > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.max(end + more + 16, bytes.length + bytes.length / 2));
        }
    }
}
