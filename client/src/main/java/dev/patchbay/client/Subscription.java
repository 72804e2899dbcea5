package dev.patchbay.client;

/** Something that goes on until it, or its scope, is closed. */
public interface Subscription extends AutoCloseable {
    /** Ends it. Closing twice does nothing. */
    @Override
    void close();
}
