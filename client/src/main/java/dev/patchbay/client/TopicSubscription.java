package dev.patchbay.client;

import java.util.concurrent.CompletableFuture;

/** One share in the membership of a topic. */
public interface TopicSubscription extends Subscription {
    /**
     * Completes when the server has first agreed, and fails if it refuses or a call would have timed out. Only a
     * refusal stops the client from asking again after a reconnect.
     */
    CompletableFuture<Void> ready();
}
