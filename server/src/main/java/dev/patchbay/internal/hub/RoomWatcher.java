package dev.patchbay.internal.hub;

import dev.patchbay.internal.model.Snapshot;
import dev.patchbay.internal.namespaces.LiveNamespace;

/** A feature that follows who is in some rooms. It never blocks. */
public interface RoomWatcher {
    boolean watches(LiveNamespace namespace, String room);

    /** Called on the member's loop, for a room that is watched. A client that resumes joins its rooms again. */
    void changed(Member member, String room, boolean joined);

    /** A client of a node that has died is no longer in a watched room. Any thread. */
    void lost(LiveNamespace namespace, String room, Snapshot client);
}
