package dev.patchbay.internal.wire;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Reads and writes eight bytes at a time, so that scanning and unmasking take one step per word. */
final class Words {
    static final long HIGH_BITS = 0x8080808080808080L;
    static final long LOW_BITS = 0x0101010101010101L;

    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private Words() {}

    /** The byte at {@code index} is the word's lowest. */
    static long get(byte[] bytes, int index) {
        return (long) LONGS.get(bytes, index);
    }

    static void set(byte[] bytes, int index, long word) {
        LONGS.set(bytes, index, word);
    }

    /** Where the next quote, backslash, control or non-ASCII byte is, or else the last seven bytes begin. */
    static int skipPlainText(byte[] bytes, int from, int end) {
        int at = from;
        while (at + Long.BYTES <= end) {
            long word = get(bytes, at);
            // A subtraction borrows into a byte's high bit where the byte is below what is taken from it.
            long quotes = (word ^ (LOW_BITS * '"')) - LOW_BITS;
            long backslashes = (word ^ (LOW_BITS * '\\')) - LOW_BITS;
            long controls = word - LOW_BITS * ' ';
            long special = (quotes | backslashes | controls | word) & HIGH_BITS;
            if (special != 0) {
                return at + Long.numberOfTrailingZeros(special) / Byte.SIZE;
            }
            at += Long.BYTES;
        }
        return at;
    }
}
