package dev.patchbay.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** JSON text over a {@link RawSocket}, written and read with {@link Quotes}. */
public record JsonSocket(RawSocket socket) {
    public JsonSocket send(String message) {
        socket.send(Quotes.toJson(message));
        return this;
    }

    public String next() {
        return Quotes.fromJson(socket.next());
    }

    /** Sends a message, and returns the next to arrive. */
    public String ask(String message) {
        return send(message).next();
    }

    /** A string somewhere in a message, by its key. */
    public static String field(String message, String key) {
        Matcher found = Pattern.compile("'" + key + "':'([^']*)'").matcher(message);
        assertThat(found.find()).as("%s in %s", key, message).isTrue();
        return found.group(1);
    }
}
