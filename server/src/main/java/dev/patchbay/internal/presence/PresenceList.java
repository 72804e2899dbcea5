package dev.patchbay.internal.presence;

import dev.patchbay.Call;
import dev.patchbay.Refusal;
import dev.patchbay.internal.config.NamespaceSettings;
import dev.patchbay.internal.config.PresenceSettings;
import dev.patchbay.internal.config.support.PatternTable;
import dev.patchbay.internal.namespaces.ServedClient;
import dev.patchbay.internal.wire.Json;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** The call by which a member has its room listed afresh. */
public final class PresenceList {
    /** The reply's shape, for the types that are generated from the handlers. */
    record Attendance(String room, List<Attendee> clients) {}

    record Attendee(String id, String user, @Nullable Object value) {}

    private PresenceList() {}

    public static void declare(NamespaceSettings namespace) {
        if (!namespace.presence().all().isEmpty()) {
            namespace
                    .reply(RoomUpdates.LIST, String.class, (call, room) -> list(namespace, call, room))
                    .returns(Attendance.class);
        }
    }

    private static CompletionStage<Json> list(NamespaceSettings namespace, Call call, String room) {
        PatternTable.Found<PresenceSettings> declared = namespace.presence().find(room);
        if (declared == null || !call.client().rooms().contains(room)) {
            throw new Refusal(403, "only its members can list a room, and only if it has presence");
        }
        if (declared.value().mode() == PresenceSettings.Mode.COUNT) {
            throw new Refusal(403, "the members of this room are counted, and not listed");
        }
        return ((ServedClient) call.client())
                .presenceIn(room)
                .thenApply(members ->
                        Json.object().put("room", room).put("clients", members).build());
    }
}
