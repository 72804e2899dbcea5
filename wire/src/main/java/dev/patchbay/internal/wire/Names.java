package dev.patchbay.internal.wire;

import org.jspecify.annotations.Nullable;

/**
 * The short strings that come again and again, such as events' names and objects' keys. Finding one here saves making
 * it, and hashing it for each look-up. Any thread: a race only makes a string twice.
 */
final class Names {
    private static final int MAX_LENGTH = 32;
    private static final int SLOTS = 512;
    private static final @Nullable String[] KNOWN = new String[SLOTS];

    private Names() {}

    /** The text of a JSON string. */
    static String of(Json string) {
        int length = string.textSize() - 2;
        if (length > MAX_LENGTH) {
            return string.string();
        }
        int hash = 0;
        for (int i = 1; i <= length; i++) {
            hash = 31 * hash + string.bytes[string.start + i];
        }
        int slot = hash & (SLOTS - 1);
        String known = KNOWN[slot];
        if (known == null || !isSpeltAs(known, string)) {
            known = string.string();
            KNOWN[slot] = known;
        }
        return known;
    }

    /** Never true of a string with an escape or beyond ASCII. */
    private static boolean isSpeltAs(String text, Json string) {
        boolean same = text.length() == string.textSize() - 2;
        for (int i = 0; same && i < text.length(); i++) {
            byte next = string.bytes[string.start + 1 + i];
            same = text.charAt(i) == next && next != '\\';
        }
        return same;
    }
}
