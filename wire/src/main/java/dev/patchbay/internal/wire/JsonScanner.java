package dev.patchbay.internal.wire;

import java.util.HexFormat;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Checks JSON (RFC 8259) and finds where its values end, without building them. A full parser would decode every
 * string of a payload that is only passed on.
 */
final class JsonScanner {
    private final byte[] bytes;
    private final int start;
    private final int end;
    private int at;

    JsonScanner(byte[] bytes, int start, int end) {
        this.bytes = bytes;
        this.start = start;
        this.end = end;
        this.at = start;
    }

    /** Reads one value that may nest {@code depth} levels. */
    Json value(int depth) {
        skipSpace();
        int from = at;
        skipValue(depth);
        return new Json(bytes, from, at, List.of());
    }

    /** Reads an array. Its elements go to {@code elements}, unless that is null. */
    void array(int depth, @Nullable List<Json> elements) {
        open('[', depth);
        if (take(']')) {
            return;
        }
        do {
            if (elements == null) {
                skipValue(depth - 1);
            } else {
                elements.add(value(depth - 1));
            }
        } while (take(','));
        expect(']', "',' or ']'");
    }

    /** Reads an object. Each key and its value go to {@code members}, unless that is null. */
    void object(int depth, @Nullable BiConsumer<Json, Json> members) {
        open('{', depth);
        if (take('}')) {
            return;
        }
        do {
            skipSpace();
            int keyStart = at;
            skipString();
            int keyEnd = at;
            expect(':', "':'");
            if (members == null) {
                skipValue(depth - 1);
            } else {
                members.accept(new Json(bytes, keyStart, keyEnd, List.of()), value(depth - 1));
            }
        } while (take(','));
        expect('}', "',' or '}'");
    }

    void expectEnd() {
        skipSpace();
        if (at < end) {
            throw expected("the end of the text");
        }
    }

    private void skipValue(int depth) {
        skipSpace();
        switch (peek()) {
            case '"' -> skipString();
            case '{' -> object(depth, null);
            case '[' -> array(depth, null);
            case 't' -> skipWord("true");
            case 'f' -> skipWord("false");
            case 'n' -> skipWord("null");
            default -> skipNumber();
        }
    }

    private void open(char bracket, int depth) {
        expect(bracket, bracket == '[' ? "an array" : "an object");
        if (depth <= 0) {
            throw new WireException(WireException.Fault.TOO_DEEP, "JSON is nested too deeply");
        }
    }

    private void skipString() {
        expect('"', "a string");
        while (true) {
            at = Words.skipPlainText(bytes, at, end);
            int next = peek();
            if (next == '"') {
                at++;
                return;
            } else if (next == '\\') {
                skipEscape();
            } else if (next >= 0x80) {
                skipMultiByteCharacter();
            } else if (next >= ' ') {
                at++;
            } else {
                throw expected(next < 0 ? "a closing quote" : "an escape in place of a control character");
            }
        }
    }

    private void skipMultiByteCharacter() {
        int next = Utf8.skipSequence(bytes, at, end);
        if (next < 0) {
            throw expected("UTF-8");
        }
        at = next;
    }

    private void skipEscape() {
        at++;
        int kind = peek();
        if (kind < 0 || "\"\\/bfnrtu".indexOf(kind) < 0) {
            throw expected("an escape");
        }
        at++;
        for (int digit = 0; kind == 'u' && digit < 4; digit++) {
            if (!HexFormat.isHexDigit(peek())) {
                throw expected("a hex digit");
            }
            at++;
        }
    }

    private void skipNumber() {
        boolean negative = skip('-');
        if (!skip('0')) {
            skipDigits(negative ? "a digit" : "a value");
        }
        if (skip('.')) {
            skipDigits("a digit");
        }
        if (skip('e') || skip('E')) {
            if (!skip('+')) {
                skip('-');
            }
            skipDigits("a digit");
        }
    }

    private void skipDigits(String wanted) {
        int next = at;
        while (next < end && bytes[next] >= '0' && bytes[next] <= '9') {
            next++;
        }
        if (next == at) {
            throw expected(wanted);
        }
        at = next;
    }

    private void skipWord(String word) {
        for (int i = 0; i < word.length(); i++) {
            if (at + i == end || bytes[at + i] != word.charAt(i)) {
                throw expected("a value");
            }
        }
        at += word.length();
    }

    private void skipSpace() {
        while (at < end && isSpace(bytes[at])) {
            at++;
        }
    }

    private static boolean isSpace(byte value) {
        return value <= ' ' && (value == ' ' || value == '\n' || value == '\r' || value == '\t');
    }

    private boolean skip(char wanted) {
        if (peek() != wanted) {
            return false;
        }
        at++;
        return true;
    }

    private boolean take(char wanted) {
        // Programs send no spaces.
        if (skip(wanted)) {
            return true;
        }
        skipSpace();
        return skip(wanted);
    }

    private void expect(char wanted, String description) {
        if (!take(wanted)) {
            throw expected(description);
        }
    }

    private int peek() {
        return at < end ? bytes[at] & 0xff : -1;
    }

    private WireException expected(String wanted) {
        return new WireException("invalid JSON: expected " + wanted + " at byte " + (at - start));
    }
}
