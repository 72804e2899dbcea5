package dev.patchbay.internal.recovery;

import dev.patchbay.internal.admission.Identity;
import dev.patchbay.internal.calls.Calls;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Target;
import dev.patchbay.internal.rooms.RoomMembership;
import java.util.Set;

/** A client, as its session knows it. For its loop. */
public interface SessionClient {
    Loop loop();

    Identity identity();

    RoomMembership<?> rooms();

    Calls calls();

    boolean isJoining();

    /** Whether the client's user may not be in a room. */
    boolean isBarredFrom(String room);

    /** Lets the client in. {@code restore} runs when it has been greeted, before anything else reaches it. */
    void admit(Session session, Runnable restore);

    /** Lets the client in with no key to resume by. */
    void admitWithoutSession();

    void refuse(Throwable cause);

    /** The client came with a session's key, and has been let in. */
    void resumed(boolean recovered);

    void join(String room);

    /** Sends an event of a replay. {@code rooms} were the client's then, and are valid only during the call. */
    void deliver(Event event, Target target, Set<String> rooms);

    /** Tells the client that it was taken out of a room at an offset, if it wants to know, and returns whether it does. */
    boolean tellOfLeave(Action.Leave leave, long offset);

    /** The client has taken over attributes that its former connection set at the last. */
    void inherited();

    /** Ends the membership, because another connection has its session. */
    void replace();

    /** Closes the connection, so that the client comes back and tries to resume. */
    void reconnect();
}
