package dev.patchbay.internal.broker;

import dev.patchbay.internal.loop.Futures;
import dev.patchbay.internal.model.Scope;
import dev.patchbay.internal.wire.Json;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/**
 * Carries actions and questions to every node that has a chosen client. Thread-safe, and never blocks.
 *
 * <p>Every broker keeps these promises, which {@code BrokerContract} tests:
 *
 * <ul>
 *   <li><b>Order.</b> What one thread hands over for one namespace reaches each client in that order. A join takes
 *       effect before a later emit chooses its clients. Actions from different nodes have one order, the same for
 *       every client, only in a namespace with recovery. Without it a node applies its own at once, so they may overtake
 *       even those that another node has had confirmed.
 *   <li><b>Once.</b> An action reaches a chosen client at most once, however many of its keys match.
 *   <li><b>No silent loss.</b> If the stage completes, every chosen client that stays connected gets the action or is
 *       told of a gap. If it fails, the action may have reached some clients and not others.
 *   <li><b>No hang.</b> Every future completes. A node that does not report makes a result partial.
 * </ul>
 */
public interface Broker extends Delivery {

    /** Passes a short notice to {@link LocalNode#signal} on every node, this one included. */
    CompletionStage<Void> signal(String notice);

    /**
     * Passes a question to {@link LocalNode#consulted} on the other nodes that listen to a key in {@link Scope#NODES}. The
     * future never fails, and a node has under two seconds to answer.
     */
    default CompletableFuture<List<Json>> consult(String key, Json question) {
        return CompletableFuture.completedFuture(List.of());
    }

    Store store();

    History history();

    /**
     * Asks for the actions under a key, until as many {@link #unlisten} calls have been made. The stage completes, and
     * never fails, when other nodes' actions will come, or after a short wait if the broker is away.
     */
    default CompletionStage<Void> listen(Scope scope, String key) {
        return Futures.DONE;
    }

    default void unlisten(Scope scope, String key) {}

    /** Whether publishers should wait, because the broker is there but behind. */
    default boolean isCongested() {
        return false;
    }

    default boolean isAvailable() {
        return true;
    }

    /** Sends what is waiting, within a bound, and leaves the cluster. Blocks. */
    default void close() {}
}
