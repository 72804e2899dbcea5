package dev.patchbay.internal.transport;

/** Answers HTTP requests. It is called on the exchange's loop, and must not block. */
@FunctionalInterface
public interface Endpoint {
    void serve(Exchange exchange);
}
