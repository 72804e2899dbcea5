package dev.patchbay.client;

import java.util.function.UnaryOperator;

/** How a connection is routed into a {@link Store}. */
public interface StoreConfig {
    /** The mutations that tell of the connection itself. Each is named by the mutation prefix and its own name. */
    enum Lifecycle {
        /** The connection has opened. */
        ONOPEN,
        /** It is no longer open. */
        ONCLOSE,
        /** Something failed. The data is {@code {kind, code, message}}. */
        ONERROR,
        /** A bare frame came that names no mutation or action. The data is the frame. */
        ONMESSAGE,
        /** An attempt to reconnect is due. The data is its number. */
        RECONNECT,
        /** The last attempt has failed. */
        RECONNECT_ERROR
    }

    /**
     * Tells this connection from others in one store. With {@code PUBLIC_} and {@code public_}, the event {@code news}
     * commits {@code PUBLIC_NEWS} and dispatches {@code public_news}. The defaults are {@code SOCKET_} and none.
     */
    StoreConfig prefix(String forMutations, String forActions);

    /** Gives a lifecycle mutation a name of your own, to which no prefix is added. */
    StoreConfig rename(Lifecycle mutation, String name);

    /** Puts a hook in front of the store. It is given the store, and returns one that changes, drops or passes on. */
    StoreConfig passThrough(UnaryOperator<Store> hook);
}
