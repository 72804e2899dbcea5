package dev.patchbay;

/** A topic that a client wants to subscribe to. */
public interface Topic {
    /** The whole name, which is also the room's. */
    String name();

    /**
     * The part of the name that a parameter of the declared pattern matched.
     *
     * @throws IllegalArgumentException if the pattern has no such parameter
     */
    String param(String name);
}
