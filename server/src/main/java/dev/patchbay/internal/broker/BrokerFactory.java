package dev.patchbay.internal.broker;

import dev.patchbay.Cluster;

/** What every {@link Cluster} really is. */
public interface BrokerFactory extends Cluster {
    /** Connects, and blocks until it has. */
    Broker start(LocalNode node);
}
