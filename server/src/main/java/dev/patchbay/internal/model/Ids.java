package dev.patchbay.internal.model;

import java.security.SecureRandom;
import java.util.Base64;
import java.util.regex.Pattern;

/** Makes ids that cannot be guessed. */
public final class Ids {
    private static final SecureRandom RANDOM = new SecureRandom();

    private static final Pattern FORM = Pattern.compile("[\\w-]{20}");

    private Ids() {}

    /** 120 random bits in 20 URL-safe characters, the length by which Node's adapters tell a client from a room. */
    public static String next() {
        byte[] bits = new byte[15];
        RANDOM.nextBytes(bits);
        return Base64.getUrlEncoder().encodeToString(bits);
    }

    /** Whether a client's text could be one of these ids. */
    public static boolean isWellFormed(String text) {
        return FORM.matcher(text).matches();
    }
}
