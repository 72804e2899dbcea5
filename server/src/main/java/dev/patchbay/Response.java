package dev.patchbay;

import dev.patchbay.internal.transport.RequestHead;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An HTTP response with a status or headers of its own. Immutable. */
public final class Response {
    private final int status;
    private final List<Map.Entry<String, String>> headers;
    private final @Nullable Object body;

    private Response(int status, List<Map.Entry<String, String>> headers, @Nullable Object body) {
        this.status = status;
        this.headers = List.copyOf(headers);
        this.body = body;
    }

    /** A response with no body yet. */
    public static Response of(int status) {
        if (status < 200 || status > 599) {
            throw new IllegalArgumentException("a status must be from 200 to 599, not " + status);
        }
        return new Response(status, List.of(), null);
    }

    /** Adds a header. Its value must be printable ASCII, so that users' text cannot begin a new header. */
    public Response withHeader(String name, String value) {
        if (!RequestHead.isPrintable(name, value)) {
            throw new IllegalArgumentException("a header must be printable ASCII: percent-encode other text");
        }
        List<Map.Entry<String, String>> more = new ArrayList<>(headers);
        more.add(Map.entry(name, value.strip()));
        return new Response(status, more, body);
    }

    /** Sets the body: a string is sent as plain text, {@code byte[]} as it is, and anything else as JSON. */
    public Response withBody(Object body) {
        return new Response(status, headers, body);
    }

    /** The status code. */
    public int status() {
        return status;
    }

    /** The headers, in order. */
    public List<Map.Entry<String, String>> headers() {
        return headers;
    }

    /** The body, or null. */
    public @Nullable Object body() {
        return body;
    }
}
