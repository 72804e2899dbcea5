package dev.patchbay.bench.load;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/** Numbered JSON payloads of about 100 bytes, and the check that one has come back whole and in its turn. */
final class Payloads {
    private static final String START = "{\"seq\":";
    private static final String END = ",\"text\":\"" + "patchbay".repeat(10) + "\"}";
    private static final byte[] START_BYTES = START.getBytes(US_ASCII);
    private static final byte[] END_BYTES = END.getBytes(US_ASCII);

    private Payloads() {}

    static String numbered(long number) {
        return START + number + END;
    }

    /** Throws unless the message holds that payload, in whatever envelope. */
    static void check(long expected, byte[] bytes, int from, int to) {
        if (numberIn(bytes, from, to) != expected) {
            throw wrong("message " + expected, bytes, from, to);
        }
    }

    /** The number of the message's payload, or -1 if it holds no whole one. */
    static long numberIn(byte[] bytes, int from, int to) {
        int at = from;
        while (at < to && !(bytes[at] == '{' && startsWith(START_BYTES, bytes, at, to))) {
            at++;
        }
        long number = 0;
        for (at += START_BYTES.length; at < to && bytes[at] >= '0' && bytes[at] <= '9'; at++) {
            number = number * 10 + bytes[at] - '0';
        }
        return startsWith(END_BYTES, bytes, at, to) ? number : -1;
    }

    /** Throws unless the message is a reply of {@code true}. */
    static void checkAgreed(byte[] bytes, int from, int to) {
        if (!new String(bytes, from, to - from, UTF_8).contains("true")) {
            throw wrong("the reply true", bytes, from, to);
        }
    }

    static IllegalStateException wrong(String expected, byte[] bytes, int from, int to) {
        return new IllegalStateException("expected " + expected + ", got " + new String(bytes, from, to - from, UTF_8));
    }

    private static boolean startsWith(byte[] prefix, byte[] bytes, int at, int to) {
        return at + prefix.length <= to && Arrays.equals(bytes, at, at + prefix.length, prefix, 0, prefix.length);
    }
}
