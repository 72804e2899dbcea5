package dev.patchbay.internal.presence;

import static java.util.Objects.requireNonNull;

import dev.patchbay.ClientInfo;
import dev.patchbay.Namespace;
import dev.patchbay.RoomChange;
import dev.patchbay.internal.config.NamespaceSettings;
import dev.patchbay.internal.hub.Hub;
import dev.patchbay.internal.hub.Member;
import dev.patchbay.internal.hub.RoomWatcher;
import dev.patchbay.internal.loop.Mailbox;
import dev.patchbay.internal.model.Snapshot;
import dev.patchbay.internal.namespaces.LiveNamespace;
import java.util.HashMap;
import java.util.Map;

/**
 * Runs the application's listeners for joins and leaves. Those of one declared namespace share a mailbox, so that what
 * they send about a room leaves in the order in which they looked at it. Thread-safe.
 */
public final class RoomListeners implements RoomWatcher {
    /** What a waiting change counts as, so that joining and leaving in a loop meets back-pressure. */
    private static final int WEIGHT = 4096;

    private record ObservedChange(Namespace namespace, String room, ClientInfo client, boolean joined)
            implements RoomChange {}

    private final Hub hub;
    private final Map<NamespaceSettings, Mailbox> mailboxes = new HashMap<>();

    private RoomListeners(Hub hub) {
        this.hub = hub;
        for (NamespaceSettings namespace : hub.settings().namespaces().all().values()) {
            mailboxes.put(namespace, new Mailbox(hub.workers().handlers()));
        }
    }

    public static void attach(Hub hub) {
        hub.watchRooms(new RoomListeners(hub));
    }

    @Override
    public boolean watches(LiveNamespace namespace, String room) {
        for (NamespaceSettings.RoomListener listener : namespace.settings().roomListeners()) {
            if (listener.rooms().match(room) != null) {
                return true;
            }
        }
        return false;
    }

    @Override
    public void changed(Member member, String room, boolean joined) {
        Snapshot client = member.snapshot();
        member.workload().beginWork(WEIGHT);
        mailboxOf(member.namespace()).add(member.loop(), () -> {
            tell(member.namespace(), room, client, joined);
            member.loop().execute(() -> member.workload().endWork(WEIGHT));
        });
    }

    @Override
    public void lost(LiveNamespace namespace, String room, Snapshot client) {
        mailboxOf(namespace).add(() -> tell(namespace, room, client, false));
    }

    private Mailbox mailboxOf(LiveNamespace namespace) {
        return requireNonNull(mailboxes.get(namespace.settings()));
    }

    private void tell(LiveNamespace namespace, String room, Snapshot client, boolean joined) {
        RoomChange change = new ObservedChange(namespace, room, client.view(hub.values()), joined);
        for (NamespaceSettings.RoomListener listener : namespace.settings().roomListeners()) {
            try {
                if (listener.rooms().match(room) != null) {
                    listener.listener().changed(change);
                }
            } catch (Throwable thrown) {
                hub.failures().of(thrown, "the listener for the rooms " + listener.rooms());
            }
        }
    }
}
