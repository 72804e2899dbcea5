package dev.patchbay.internal.presence;

import dev.patchbay.internal.model.Snapshot;
import dev.patchbay.internal.wire.Json;

/**
 * One member of a room, as the others see it.
 *
 * @param arrival puts the members in the order in which they connected
 * @param json {@code {id, user, value}}, written once for all the lists that it will be in
 */
record RosterEntry(String id, long arrival, Json json) {
    static RosterEntry of(Snapshot client) {
        Json json = Json.object()
                .put("id", client.id())
                .put("user", client.user().id())
                .put("value", client.attributes().get(Snapshot.PRESENCE) instanceof Json value ? value : null)
                .build();
        return new RosterEntry(client.id(), client.arrival(), json);
    }

    boolean looksLike(RosterEntry other) {
        return json.toString().equals(other.json.toString());
    }
}
