package dev.patchbay.internal.config.support;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Searches for a name that fits two patterns. In their shapes a parameter is {@link #ONE} and then {@link #MORE}. */
final class Overlap {
    /** Any one character of a parameter. No pattern has a brace in its text. */
    static final char ONE = '{';

    /** Any number of further ones. */
    static final char MORE = '}';

    private final String first;
    private final String second;
    private final String separators;
    private final BitSet tried = new BitSet();

    private Overlap(String first, String second, String separators) {
        this.first = first;
        this.second = second;
        this.separators = separators;
    }

    /** A name with {@link #ONE} wherever both leave the character open, or null if there is none. */
    static @Nullable String of(String first, String second, String separators) {
        return new Overlap(first, second, separators).from(0, 0);
    }

    private @Nullable String from(int i, int j) {
        int state = i * (second.length() + 1) + j;
        if (tried.get(state)) {
            return null;
        }
        tried.set(state);
        boolean firstRepeats = i < first.length() && first.charAt(i) == MORE;
        boolean secondRepeats = j < second.length() && second.charAt(j) == MORE;
        String rest = firstRepeats ? from(i + 1, j) : null;
        if (rest == null && secondRepeats) {
            rest = from(i, j + 1);
        }
        if (rest != null) {
            return rest;
        }
        if (i == first.length() || j == second.length()) {
            return i == first.length() && j == second.length() ? "" : null;
        }
        char a = firstRepeats ? ONE : first.charAt(i);
        char b = secondRepeats ? ONE : second.charAt(j);
        char shared = a == ONE ? b : a;
        if (a != b && ((a != ONE && b != ONE) || separators.indexOf(shared) >= 0)) {
            return null;
        }
        rest = from(firstRepeats ? i : i + 1, secondRepeats ? j : j + 1);
        return rest == null ? null : shared + rest;
    }
}
