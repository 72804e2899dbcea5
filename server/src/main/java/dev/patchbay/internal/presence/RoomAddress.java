package dev.patchbay.internal.presence;

import dev.patchbay.internal.config.PresenceSettings;
import dev.patchbay.internal.config.support.PatternTable;
import dev.patchbay.internal.model.Scope;
import dev.patchbay.internal.model.Target;
import dev.patchbay.internal.namespaces.LiveNamespace;
import org.jspecify.annotations.Nullable;

/** A room that has presence. */
record RoomAddress(Scope scope, String name, PresenceSettings settings) {
    /** Null if the room has no presence. */
    static @Nullable RoomAddress of(LiveNamespace namespace, String room) {
        PatternTable.Found<PresenceSettings> found =
                namespace.settings().presence().find(room);
        return found == null ? null : new RoomAddress(namespace.scope(), room, found.value());
    }

    /** What the nodes with a member in the room listen to, for what is meant for no client. */
    String nodeKey() {
        return Target.nodeKey("presence:" + name);
    }

    boolean tellsEachChange() {
        return settings.mode() == PresenceSettings.Mode.EACH_CHANGE;
    }
}
