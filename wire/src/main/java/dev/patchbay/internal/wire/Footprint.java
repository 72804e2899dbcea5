package dev.patchbay.internal.wire;

import java.util.List;

/** Estimates what things take of the heap, for the node's memory budget. */
public final class Footprint {
    /** The smallest region of the G1 collector. An array of half that or more gets whole regions to itself. */
    private static final int REGION_BYTES = 1 << 20;

    /** Roughly what a value costs once it is bound to a map's entry, a list's element or a record's field. */
    private static final int VALUE_BYTES = 48;

    /** Shorter texts are not worth a second look: at worst they bind to some 25 kB. */
    private static final int SHORTEST_COUNTED = 1024;

    private Footprint() {}

    public static long ofArray(int length) {
        long withHeader = length + 16L;
        return withHeader < REGION_BYTES / 2 ? length : (withHeader + REGION_BYTES - 1) / REGION_BYTES * REGION_BYTES;
    }

    /** What binding some values adds to the message that they lie in. */
    public static long ofBound(List<Json> values) {
        long count = values.size();
        long text = 0;
        for (int i = 0; i < values.size(); i++) {
            text += values.get(i).textSize();
        }
        for (int i = 0; text >= SHORTEST_COUNTED && i < values.size(); i++) {
            Json value = values.get(i);
            count += countValues(value.bytes, value.start, value.end);
        }
        return VALUE_BYTES * count + text;
    }

    /** The same for a text that need not be JSON. */
    public static long ofBound(byte[] text) {
        return VALUE_BYTES * countValues(text, 0, text.length) + text.length;
    }

    private static long countValues(byte[] text, int from, int to) {
        long values = 0;
        boolean inString = false;
        int at = from;
        while (at < to) {
            byte next = text[at++];
            if (next == '"') {
                inString = !inString;
            } else if (inString) {
                at += next == '\\' ? 1 : 0;
            } else if (next == ',' || next == ':') {
                values++;
            } else if (next == '[' || next == '{') {
                // A list has its array, and a map its table.
                values += next == '[' ? 2 : 3;
            }
            if (inString && at < to) {
                at = Words.skipPlainText(text, at, to);
            }
        }
        return values;
    }
}
