package dev.patchbay;

import java.util.concurrent.CompletableFuture;

/** A running namespace. As an audience it stands for all its clients. */
public interface Namespace extends Audience {
    /** The name that clients connect to, such as {@code /team/7}. */
    String name();

    /**
     * The part of the name that a parameter of the declared pattern matched.
     *
     * @throws IllegalArgumentException if the pattern has no such parameter
     */
    String param(String name);

    /** Whether any client, on any node, is in this room or topic. */
    default CompletableFuture<Boolean> hasSubscribers(String topic) {
        return to(topic).clients().thenApply(roster -> !roster.clients().isEmpty());
    }

    /** The server, to reach other namespaces by. */
    Patchbay server();
}
