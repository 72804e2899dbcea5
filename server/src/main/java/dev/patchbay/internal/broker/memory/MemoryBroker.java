package dev.patchbay.internal.broker.memory;

import dev.patchbay.internal.broker.Broker;
import dev.patchbay.internal.broker.History;
import dev.patchbay.internal.broker.LocalDelivery;
import dev.patchbay.internal.broker.LocalNode;
import dev.patchbay.internal.broker.Store;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.loop.Futures;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Scope;
import dev.patchbay.internal.model.Snapshot;
import dev.patchbay.internal.model.Target;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/** The broker of a server that has no other node. */
public final class MemoryBroker extends LocalDelivery implements Broker {
    private static final int EXPIRY_MILLIS = 5_000;

    private final LocalNode node;
    private final MemoryStore store;
    private final MemoryHistory history;

    public MemoryBroker(LocalNode node, Loop loop, LimitSettings limits) {
        super(node);
        this.node = node;
        this.store = new MemoryStore(loop::now, limits);
        this.history = new MemoryHistory(node, loop::now, limits);
        loop.execute(() -> expire(loop));
    }

    @Override
    public CompletionStage<Void> publish(Scope scope, Target target, Action action) {
        if (scope.journal() == null) {
            return super.publish(scope, target, action);
        }
        history.publish(scope, target, action);
        return Futures.DONE;
    }

    @Override
    public CompletableFuture<Gathered<Snapshot>> list(Scope scope, Target target) {
        return scope.journal() == null ? super.list(scope, target) : history.inOrder(() -> super.list(scope, target));
    }

    @Override
    public CompletionStage<Void> signal(String notice) {
        node.signal(notice);
        return Futures.DONE;
    }

    @Override
    public Store store() {
        return store;
    }

    @Override
    public History history() {
        return history;
    }

    private void expire(Loop loop) {
        store.expire();
        history.expire();
        loop.after(EXPIRY_MILLIS, () -> expire(loop));
    }
}
