package dev.patchbay.internal.hub;

import dev.patchbay.ClientInfo;
import dev.patchbay.Namespace;
import dev.patchbay.RoomChange;
import dev.patchbay.internal.config.NamespaceSettings;
import dev.patchbay.internal.loop.Mailbox;
import dev.patchbay.internal.loop.Workers;
import java.util.List;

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
        return !listeners.isEmpty()
                && listeners.stream().anyMatch(listener -> listener.rooms().match(room) != null);
    }

    /** Called on the member's loop. */
    void changed(Member member, String room, boolean joined) {
        if (!watches(room)) {
            return;
        }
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
