package dev.patchbay.internal.hub;

import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Target;
import java.util.function.Predicate;

/** A feature that keeps state in step with what the nodes publish. Called on any thread, and never blocks. */
public interface BrokerListener {
    /** An event has reached this node, from whichever one, and is about to be queued for its clients. */
    void emitted(String namespace, Target target, Action.Emit emit);

    /** This node may have missed what was published in some namespaces, and others may have taken it for dead. */
    void missedActions(Predicate<String> namespaces);

    /** Another node has died, and may have taken with it what it had yet to say in some namespaces. */
    default void peerLost(Predicate<String> namespaces) {}
}
