package dev.patchbay.internal.model;

import org.jspecify.annotations.Nullable;

/**
 * A namespace, as a broker knows it.
 *
 * @param journal where its actions are numbered and kept, or null if it has no recovery
 */
public record Scope(String namespace, @Nullable Journal journal) {
    /** For what nodes say to each other outside any namespace. */
    public static final Scope NODES = new Scope("", null);

    /**
     * One history. The namespaces of one pattern share it, so that its bound holds however many there are.
     *
     * @param name the declared name or pattern
     */
    public record Journal(String name, long keepMillis, long maxBytes) {}
}
