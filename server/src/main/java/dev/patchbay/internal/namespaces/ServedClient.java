package dev.patchbay.internal.namespaces;

import dev.patchbay.Client;

/** What the built-in handlers can do to a client beyond what the application's can. Every client is one. */
public interface ServedClient extends Client {
    /** Takes a new token for the same user, on a worker. A refused one leaves the old in force. */
    void refresh(String token) throws Exception;

    /** Leaves a topic at the client's own wish, so that it is not told. */
    void unsubscribe(String topic);
}
