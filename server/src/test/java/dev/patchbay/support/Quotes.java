package dev.patchbay.support;

/** Lets tests write JSON with single quotes. A backtick stands for a real single quote. */
public final class Quotes {
    private Quotes() {}

    public static String toJson(String text) {
        return text.replace('\'', '"').replace('`', '\'');
    }

    public static String fromJson(String json) {
        return json.replace('\'', '`').replace('"', '\'');
    }
}
