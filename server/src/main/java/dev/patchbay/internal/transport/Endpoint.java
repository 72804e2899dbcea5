package dev.patchbay.internal.transport;

/** Answers HTTP requests. It is called on the exchange's loop, and must not block. */
@FunctionalInterface
public interface Endpoint {
    void serve(Exchange exchange);

    /** A part of a request's body has come, and more will. Any thread may say so. */
    default void receiving(RequestHead head) {}

    /** Whether a path is this endpoint's, for a transport that shares its port. Any thread may ask. */
    default boolean claims(String path) {
        return true;
    }
}
