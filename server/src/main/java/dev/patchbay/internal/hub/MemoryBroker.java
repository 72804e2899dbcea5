package dev.patchbay.internal.hub;

import dev.patchbay.internal.config.LimitSettings;
import dev.patchbay.internal.loop.Clock;
import dev.patchbay.internal.loop.Futures;
import java.util.concurrent.CompletionStage;

/** The broker of a server that has no other node. */
final class MemoryBroker extends LocalDelivery implements Broker {
    private final LocalNode node;
    private final Store store;

    MemoryBroker(LocalNode node, Clock clock, LimitSettings limits) {
        super(node);
        this.node = node;
        this.store = new MemoryStore(clock, limits);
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
}
