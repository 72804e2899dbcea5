package dev.patchbay.internal.hub;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.patchbay.DisconnectReason;
import dev.patchbay.User;
import dev.patchbay.internal.broker.Broker;
import dev.patchbay.internal.model.Snapshot;
import dev.patchbay.internal.model.Target;
import dev.patchbay.internal.namespaces.LiveNamespace;
import dev.patchbay.internal.namespaces.Namespaces;
import dev.patchbay.internal.wire.Json;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/**
 * Tells observers and {@link RoomWatcher}s of joins and leaves. For each member of a watched room it leaves a will with
 * the broker, by which another node announces the leave should this one die. Thread-safe.
 */
final class RoomChanges {
    private final Broker broker;
    private final Namespaces namespaces;
    private final Observers observers;
    private final List<RoomWatcher> watchers = new CopyOnWriteArrayList<>();

    RoomChanges(Broker broker, Namespaces namespaces, Observers observers) {
        this.broker = broker;
        this.namespaces = namespaces;
        this.observers = observers;
    }

    void add(RoomWatcher watcher) {
        watchers.add(watcher);
    }

    void joined(Member member, String room) {
        observers.roomChanged(member, room, true);
        List<RoomWatcher> watching = watchersOf(member.namespace(), room);
        if (!watching.isEmpty()) {
            broker.listen(member.namespace().scope(), willOf(member, room));
            watching.forEach(watcher -> watcher.changed(member, room, true));
        }
    }

    void left(Member member, String room) {
        observers.roomChanged(member, room, false);
        withdrawWill(member, room).forEach(watcher -> watcher.changed(member, room, false));
    }

    /** A membership has ended. A client that was replaced is still in its rooms, on its new connection. */
    void exited(Member member, List<String> rooms, DisconnectReason reason) {
        for (String room : rooms) {
            if (reason == DisconnectReason.REPLACED) {
                withdrawWill(member, room);
            } else {
                left(member, room);
            }
        }
    }

    /** Announces that a dead node's client has left, unless it has come back on another. */
    void orphaned(String name, String will) {
        LiveNamespace namespace = namespaces.find(name);
        if (namespace == null) {
            return;
        }
        List<String> parts = Json.parse(will.substring(1).getBytes(UTF_8), 1).elements().stream()
                .map(Json::string)
                .toList();
        String room = parts.get(0);
        Snapshot client = new Snapshot(parts.get(1), User.of(parts.get(2)), Set.of(), Map.of(), 0);
        namespace.toClient(client.id()).clients().thenAccept(found -> {
            if (found.clients().isEmpty()) {
                watchersOf(namespace, room).forEach(watcher -> watcher.lost(namespace, room, client));
            }
        });
    }

    /** Returns the room's watchers. */
    private List<RoomWatcher> withdrawWill(Member member, String room) {
        List<RoomWatcher> watching = watchersOf(member.namespace(), room);
        if (!watching.isEmpty()) {
            broker.unlisten(member.namespace().scope(), willOf(member, room));
        }
        return watching;
    }

    private List<RoomWatcher> watchersOf(LiveNamespace namespace, String room) {
        return watchers.stream()
                .filter(watcher -> watcher.watches(namespace, room))
                .toList();
    }

    private static String willOf(Member member, String room) {
        Stream<String> parts =
                Stream.of(room, member.id(), member.client().user().id());
        return Target.WILL + Json.array(parts.map(Json::of).toList()).toString();
    }
}
