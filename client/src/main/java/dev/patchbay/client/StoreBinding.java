package dev.patchbay.client;

import org.jspecify.annotations.Nullable;

/** The tie between a connection and a {@link Store}. */
public interface StoreBinding extends Subscription {
    /**
     * Emits an action to the server under its name. A store may call this for every action that it runs, because those
     * that the server caused are left out: any that runs within the routing of an event, and any that is given the
     * {@link Payload} it was routed with.
     */
    void mirror(String action, @Nullable Object data);
}
