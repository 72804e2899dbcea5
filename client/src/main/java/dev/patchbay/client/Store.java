package dev.patchbay.client;

/** Your state, as {@link Scope#bind} sees it. It is offered every name, and ignores those that it does not know. */
public interface Store {
    /** Applies a mutation. */
    void commit(String mutation, Payload data);

    /** Runs an action. */
    void dispatch(String action, Payload data);
}
