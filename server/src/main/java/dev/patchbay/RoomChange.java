package dev.patchbay;

import java.util.List;

/** A client has joined or left a room. A client that disconnects leaves all its rooms. */
public interface RoomChange {
    /** The room's namespace. */
    Namespace namespace();

    /** The room's name. */
    String room();

    /** Who joined or left. */
    ClientInfo client();

    /** True for a join, and false for a leave. */
    boolean joined();

    /** Who is in the room by now, on any node, in the order they connected. It blocks until they are listed. */
    default List<ClientInfo> members() {
        return namespace().to(room()).clients().join().clients();
    }

    /** Learns of changes. On each node a namespace's listeners run one at a time, and may block. */
    @FunctionalInterface
    interface Listener {
        void changed(RoomChange change) throws Exception;
    }
}
