package dev.patchbay.internal.hub;

import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Failure;

/** A dialect's side of one client: what the hub tells it. Called on the connection's loop. */
public interface Peer {
    /** The client is in. Nothing is delivered before this. */
    void admitted(Member member);

    /** The client is not let in. Nothing follows. */
    void refused(Failure failure);

    /** Queues an event, using {@link Event#frames}. It must not call back into the hub. */
    void deliver(Event event);

    /** Sends an event whose answer will come to {@link Member#answered}. Returns false if the wire has no such thing. */
    default boolean ask(Event event, long questionId) {
        return false;
    }

    /** Tells of a failure that belongs to no call. */
    void report(Failure failure);

    /** The application has ended the membership. */
    void dismissed();
}
