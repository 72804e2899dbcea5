package dev.patchbay.internal.hub;

import dev.patchbay.Cluster;

/** What every {@link Cluster} really is. */
public interface BrokerFactory extends Cluster {
    /** Connects, and blocks until it has. */
    Broker start(LocalNode node);
}
