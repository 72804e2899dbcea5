package dev.patchbay.internal.hub;

import dev.patchbay.internal.model.Snapshot;
import dev.patchbay.internal.namespaces.LiveNamespace;
import dev.patchbay.internal.wire.Json;
import java.util.concurrent.CompletableFuture;

/** A feature that follows who is in some rooms. It never blocks. */
public interface RoomWatcher {
    boolean watches(LiveNamespace namespace, String room);

    /** Called on the member's loop, for a room that is watched. A client that resumes joins its rooms again. */
    void changed(Member member, String room, boolean joined);

    /** The member's presence value may have changed. Called on its loop. */
    default void updated(Member member, String room) {}

    /** Another connection has taken the member's session. If that is not in the room, {@link #lost} follows. */
    default void replaced(Member member, String room) {}

    /** Completes the future with the room's members, if this watcher keeps them. Called on the member's loop. */
    default void list(Member member, String room, CompletableFuture<Json> members) {}

    /** A client is not in a room that it never left: its node has died, or it was replaced in vain. Any thread. */
    void lost(LiveNamespace namespace, String room, Snapshot client);
}
