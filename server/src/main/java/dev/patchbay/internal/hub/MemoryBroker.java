package dev.patchbay.internal.hub;

import dev.patchbay.internal.loop.Futures;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/** The broker of a server that has no other node. */
final class MemoryBroker implements Broker {
    private final LocalNode node;

    MemoryBroker(LocalNode node) {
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
