package dev.patchbay.internal.recovery;

import dev.patchbay.internal.admission.Identity;
import dev.patchbay.internal.calls.Calls;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.rooms.RoomMembership;

/** A client, as its session knows it. For its loop. */
public interface SessionClient {
    Loop loop();

    Identity identity();

    RoomMembership<?> rooms();

    Calls calls();

    boolean isJoining();

    boolean isConnected();

    /** Whether the client's user may not be in a room. */
    boolean isBarredFrom(String room);

    /** Lets the client in. {@code restore} runs when it has been greeted, before anything else reaches it. */
    void admit(Runnable restore);

    /** Lets the client in with no key to resume by. */
    void admitWithoutSession();

    void refuse(Throwable cause);

    /** The client came with a session's key, and has been let in. */
    void resumed(boolean recovered);

    void join(String room);

    void deliver(Event event);
}
