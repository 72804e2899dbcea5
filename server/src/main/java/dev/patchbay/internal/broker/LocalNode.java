package dev.patchbay.internal.broker;

import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.loop.Futures;
import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Scope;
import dev.patchbay.internal.model.Snapshot;
import dev.patchbay.internal.model.Target;
import dev.patchbay.internal.model.Values;
import dev.patchbay.internal.wire.Json;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;

/** This node's clients, as a broker reaches them. Thread-safe, and only {@link #awaitRoom} blocks. */
public interface LocalNode {
    /** Applies an action that has no offset. */
    void apply(String namespace, Target target, Action action);

    /**
     * Applies an action of a namespace with recovery. Every loop gets these in the order of the calls.
     *
     * @param offset the action's own, or the latest one if the action is not kept
     */
    void applyInOrder(String namespace, Target target, Action action, long offset);

    /** Applies several actions to the clients that a target chooses before the first. None may be an emit. */
    void applyToSame(String namespace, Target target, List<Action> actions);

    CompletableFuture<List<Snapshot>> list(Scope scope, Target target);

    /** Completes when the clients have been asked, with a future for each that never fails. */
    CompletableFuture<List<CompletableFuture<Delivery.Answer>>> askEach(
            Scope scope, Target target, Event event, Duration timeout);

    default CompletableFuture<List<Delivery.Answer>> ask(Scope scope, Target target, Event event, Duration timeout) {
        return askEach(scope, target, event, timeout).thenCompose(Futures::all);
    }

    /** Takes what some node has passed to {@link Broker#signal}. */
    void signal(String notice);

    /** Answers what another node has passed to {@link Broker#consult}. */
    CompletableFuture<Json> consulted(Json question);

    /**
     * Tells the clients of these namespaces that actions for them may have been lost. No action from after the loss may
     * have been applied yet, or a session would take it for proof that nothing is missing.
     */
    void missedActions(Predicate<String> namespaces);

    /** The same for actions that no history has, so that resuming would not help. */
    void missedOutsideHistory(Predicate<String> namespaces);

    /** Tells some clients of a gap, because the broker was late to route their keys here. */
    void missedBy(String namespace, Target target);

    /** Another node has died, and may have taken with it what it had yet to say in these namespaces. */
    void peerLost(Predicate<String> namespaces);

    /** Takes a key that a dead node was listening to, of those for which {@link Target#isWill} holds. */
    void orphaned(String namespace, String will);

    /** Completes when every loop has run the jobs that it has now. */
    CompletableFuture<?> barrier();

    /** Blocks while the loops are too far behind. Never call it on one. */
    void awaitRoom();

    /** The names of the namespaces that are not declared by pattern. */
    List<String> fixedNamespaces();

    Values values();

    LimitSettings limits();
}
