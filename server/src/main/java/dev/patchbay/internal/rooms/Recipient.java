package dev.patchbay.internal.rooms;

/** A client, as the rooms know it. */
public abstract class Recipient {
    /** Marks a client that a walk of the {@link RoomIndex} has seen or must skip, in place of a set. */
    long lastWalk;

    /** It does not change while the client is in an index. */
    public abstract String id();
}
