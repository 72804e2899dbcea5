package dev.patchbay.internal.wire;

/** Checks and measures UTF-8 without decoding it. */
public final class Utf8 {
    private Utf8() {}

    public static boolean isValid(byte[] bytes, int from, int to) {
        int at = from;
        while (at < to) {
            if (at + Long.BYTES <= to && (Words.get(bytes, at) & Words.HIGH_BITS) == 0) {
                at += Long.BYTES;
            } else if (bytes[at] >= 0) {
                at++;
            } else {
                at = skipSequence(bytes, at, to);
                if (at < 0) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Where the multi-byte sequence at {@code at} ends, or -1 if RFC 3629 forbids it. */
    static int skipSequence(byte[] bytes, int at, int to) {
        int lead = bytes[at] & 0xff;
        int end = at + sequenceLength(bytes[at]);
        if (lead < 0xc2 || lead > 0xf4 || end > to) {
            return -1;
        }
        // These bounds on the second byte rule out overlong forms, surrogates and values above U+10FFFF.
        int lowest = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
        int highest = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
        int second = bytes[at + 1] & 0xff;
        if (second < lowest || second > highest) {
            return -1;
        }
        for (int i = at + 2; i < end; i++) {
            if ((bytes[i] & 0xc0) != 0x80) {
                return -1;
            }
        }
        return end;
    }

    /** The length that JavaScript would report for this valid text. */
    static int utf16Length(byte[] bytes, int from, int to) {
        int units = 0;
        for (int at = from; at < to; at += sequenceLength(bytes[at])) {
            units += sequenceLength(bytes[at]) == 4 ? 2 : 1;
        }
        return units;
    }

    /** Where valid text ends after so many UTF-16 units, or -1 if that is past its end or inside a character. */
    static int skipUtf16(byte[] bytes, int from, int to, int units) {
        int at = from;
        int left = units;
        while (left > 0 && at < to) {
            int length = sequenceLength(bytes[at]);
            left -= length == 4 ? 2 : 1;
            at += length;
        }
        return left == 0 ? at : -1;
    }

    private static int sequenceLength(byte lead) {
        int value = lead & 0xff;
        return value < 0x80 ? 1 : value < 0xe0 ? 2 : value < 0xf0 ? 3 : 4;
    }
}
