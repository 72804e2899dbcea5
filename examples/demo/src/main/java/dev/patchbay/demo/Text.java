package dev.patchbay.demo;

import dev.patchbay.Refusal;
import org.jspecify.annotations.Nullable;

/** Checks what visitors type. */
final class Text {
    private Text() {}

    static String require(String what, @Nullable String typed, int maxLength) {
        String text = typed == null ? "" : typed.strip();
        if (text.isEmpty() || text.length() > maxLength) {
            throw new Refusal("A " + what + " needs 1 to " + maxLength + " characters.");
        }
        return text;
    }
}
