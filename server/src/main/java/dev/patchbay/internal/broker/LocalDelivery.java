package dev.patchbay.internal.broker;

import dev.patchbay.internal.loop.Futures;
import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Scope;
import dev.patchbay.internal.model.Snapshot;
import dev.patchbay.internal.model.Target;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/** Reaches the clients of this node only. */
public class LocalDelivery implements Delivery {
    private final LocalNode node;

    public LocalDelivery(LocalNode node) {
        this.node = node;
    }

    @Override
    public CompletionStage<Void> publish(Scope scope, Target target, Action action) {
        node.apply(scope.namespace(), target, action);
        return Futures.DONE;
    }

    @Override
    public CompletableFuture<Gathered<Snapshot>> list(Scope scope, Target target) {
        return node.list(scope, target).thenApply(clients -> new Gathered<>(clients, false));
    }

    @Override
    public CompletableFuture<Gathered<Answer>> ask(Scope scope, Target target, Event event, Duration timeout) {
        return node.ask(scope, target, event, timeout).thenApply(answers -> new Gathered<>(answers, false));
    }
}
