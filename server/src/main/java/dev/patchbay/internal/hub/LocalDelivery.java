package dev.patchbay.internal.hub;

import dev.patchbay.internal.loop.Futures;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/** Reaches the clients of this node only. */
class LocalDelivery implements Delivery {
    private final LocalNode node;

    LocalDelivery(LocalNode node) {
        this.node = node;
    }

    @Override
    public CompletionStage<Void> publish(String namespace, Target target, Action action) {
        node.apply(namespace, target, action);
        return Futures.DONE;
    }

    @Override
    public CompletableFuture<Gathered<Snapshot>> list(String namespace, Target target) {
        return node.list(namespace, target).thenApply(clients -> new Gathered<>(clients, false));
    }

    @Override
    public CompletableFuture<Gathered<Answer>> ask(String namespace, Target target, Event event, Duration timeout) {
        return node.ask(namespace, target, event, timeout).thenApply(answers -> new Gathered<>(answers, false));
    }
}
