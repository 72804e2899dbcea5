package dev.patchbay;

/** An HTTP request for a route. */
public interface Request extends RequestInfo {
    /** The method, in upper case. */
    String method();

    /** The path without the query, as it was sent. */
    String path();

    /**
     * The part of the path that a parameter of the route matched, decoded.
     *
     * @throws IllegalArgumentException if the route has no such parameter
     */
    String param(String name);

    /** The body as it was sent. */
    byte[] bytes();

    /**
     * The body as JSON, whatever its content type says. An empty body is JSON's null.
     *
     * @throws Refusal if it is not JSON
     */
    Payload body();

    /** The server, to emit from a route. */
    Patchbay server();
}
