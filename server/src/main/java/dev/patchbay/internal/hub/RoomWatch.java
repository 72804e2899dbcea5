package dev.patchbay.internal.hub;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.patchbay.ClientInfo;
import dev.patchbay.Namespace;
import dev.patchbay.RoomChange;
import dev.patchbay.User;
import dev.patchbay.internal.config.NamespaceSettings;
import dev.patchbay.internal.loop.Mailbox;
import dev.patchbay.internal.loop.Workers;
import dev.patchbay.internal.model.Snapshot;
import dev.patchbay.internal.model.Target;
import dev.patchbay.internal.wire.Json;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Runs one declared namespace's room listeners. They share a mailbox, so that what they send about a room leaves in the
 * order in which they looked at it. Thread-safe.
 */
final class RoomWatch {
    /** What a waiting change counts as, so that joining and leaving in a loop meets back-pressure. */
    private static final int WEIGHT = 4096;

    private record Change(Namespace namespace, String room, ClientInfo client, boolean joined) implements RoomChange {}

    private final List<NamespaceSettings.RoomListener> listeners;
    private final Mailbox mailbox;

    RoomWatch(NamespaceSettings settings, Workers workers) {
        listeners = settings.roomListeners();
        mailbox = new Mailbox(workers.handlers());
    }

    boolean watches(String room) {
        for (NamespaceSettings.RoomListener listener : listeners) {
            if (listener.rooms().match(room) != null) {
                return true;
            }
        }
        return false;
    }

    /** The key by which another node can announce that a client left a room, should this node die. */
    static String willOf(Member member, String room) {
        return Target.WILL
                + Json.array(Stream.of(room, member.id(), member.user().id())
                                .map(Json::of)
                                .toList())
                        .toString();
    }

    /** Announces that a dead node's client has left, unless it has come back on another. */
    void orphaned(LiveNamespace namespace, String will) {
        List<String> parts = Json.parse(will.substring(1).getBytes(UTF_8), 1).elements().stream()
                .map(Json::string)
                .toList();
        Snapshot client = new Snapshot(parts.get(1), User.of(parts.get(2)), Set.of(), Map.of(), 0);
        mailbox.add(() -> {
            if (namespace.toClient(client.id()).clients().join().clients().isEmpty()) {
                tell(namespace, parts.get(0), client, false);
            }
        });
    }

    /** Called on the member's loop, for a room that is watched. */
    void changed(Member member, String room, boolean joined) {
        Connection connection = member.connection();
        Snapshot client = member.snapshot();
        connection.beginWork(WEIGHT);
        mailbox.add(member.loop(), () -> {
            tell(member.namespace(), room, client, joined);
            member.loop().execute(() -> connection.endWork(WEIGHT));
        });
    }

    private void tell(LiveNamespace namespace, String room, Snapshot client, boolean joined) {
        RoomChange change =
                new Change(namespace, room, client.view(namespace.hub().values()), joined);
        for (NamespaceSettings.RoomListener listener : listeners) {
            try {
                if (listener.rooms().match(room) != null) {
                    listener.listener().changed(change);
                }
            } catch (Throwable thrown) {
                namespace.hub().failures().of(thrown, "the listener for the rooms " + listener.rooms());
            }
        }
    }
}
