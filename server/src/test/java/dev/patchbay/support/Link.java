package dev.patchbay.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.patchbay.internal.wire.Json;

/** One connection of a {@link Roamer}. It speaks a dialect, and reads only when asked. */
interface Link {
    /** {@code number} counts a client's links, and reaches the application as the query's {@code link}. */
    record Request(String namespace, String user, int number, String key, String offset) {
        String tag() {
            return "&link=" + number;
        }

        String query() {
            return "?namespace=" + namespace + "&token=" + user + tag();
        }

        String resumeQuery() {
            return query() + "&resume=" + (key == null ? "" : key + "&offset=" + offset);
        }
    }

    /** The id and the offset are null where the dialect does not tell them. */
    record Greeting(String id, String key, String offset, boolean recovered) {
        static Greeting of(Json welcome) {
            return new Greeting(
                    welcome.stringField("id"),
                    welcome.stringField("key"),
                    welcome.stringField("offset"),
                    welcome.field("recovered").toString().equals("true"));
        }
    }

    /** Reads the greeting, which comes before all else. */
    Greeting greeting();

    Heard next();

    /** Calls a handler with one string. {@code members} is more of the header, each part with a comma before it. */
    void call(String id, String event, String argument, String members);

    void cancel(String id);

    Pipe pipe();

    default void drop() {
        pipe().drop();
    }

    static Json parse(String text) {
        return Json.parse(text.getBytes(UTF_8), 8);
    }
}
