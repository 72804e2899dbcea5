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
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Tells observers and {@link RoomWatcher}s of joins and leaves. For each member of a watched room it leaves a will with
 * the broker, by which another node announces the leave should this one die. Thread-safe.
 */
final class RoomChanges {
    /** A search for a client is repeated while some node is silent, for longer than that takes to be evicted. */
    private static final int SEARCHES = 10;

    private static final Executor AFTER_A_PAUSE = CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS, Runnable::run);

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
        if (tell(member.namespace(), room, watcher -> watcher.changed(member, room, true))) {
            broker.listen(member.namespace().scope(), willOf(member, room));
        }
    }

    void left(Member member, String room) {
        observers.roomChanged(member, room, false);
        if (tell(member.namespace(), room, watcher -> watcher.changed(member, room, false))) {
            broker.unlisten(member.namespace().scope(), willOf(member, room));
        }
    }

    void updated(Member member, List<String> rooms) {
        rooms.forEach(room -> tell(member.namespace(), room, watcher -> watcher.updated(member, room)));
    }

    /** Only for a room that has presence. Any thread. */
    CompletableFuture<Json> list(Member member, String room) {
        CompletableFuture<Json> members = new CompletableFuture<>();
        member.loop().execute(() -> tell(member.namespace(), room, watcher -> watcher.list(member, room, members)));
        return members;
    }

    /** A membership has ended. A client that was replaced is mostly still in its rooms, on its new connection. */
    void exited(Member member, List<String> rooms, DisconnectReason reason) {
        if (reason != DisconnectReason.REPLACED) {
            rooms.forEach(room -> left(member, room));
            return;
        }
        List<String> watched = new ArrayList<>();
        for (String room : rooms) {
            if (tell(member.namespace(), room, watcher -> watcher.replaced(member, room))) {
                broker.unlisten(member.namespace().scope(), willOf(member, room));
                watched.add(room);
            }
        }
        if (!watched.isEmpty()) {
            announceUnlessFound(member.namespace(), member.snapshot(), watched, SEARCHES);
        }
    }

    /** Takes the will of a dead node's client. */
    void orphaned(String name, String will) {
        LiveNamespace namespace = namespaces.find(name);
        if (namespace == null) {
            return;
        }
        List<String> parts = Json.parse(will.substring(1).getBytes(UTF_8), 1).elements().stream()
                .map(Json::string)
                .toList();
        Snapshot client = new Snapshot(parts.get(1), User.of(parts.get(2)), Set.of(), Map.of(), 0);
        announceUnlessFound(namespace, client, List.of(parts.get(0)), SEARCHES);
    }

    /** The listing comes behind the claim of the client's session, so a connection that has resumed it is found. */
    private void announceUnlessFound(LiveNamespace namespace, Snapshot client, List<String> rooms, int searches) {
        broker.list(namespace.scope(), Target.of(Target.clientKey(client.id()))).thenAccept(found -> {
            if (found.items().isEmpty() && found.partial() && searches > 1) {
                AFTER_A_PAUSE.execute(() -> announceUnlessFound(namespace, client, rooms, searches - 1));
                return;
            }
            for (String room : rooms) {
                if (found.items().stream().noneMatch(now -> now.rooms().contains(room))) {
                    tell(namespace, room, watcher -> watcher.lost(namespace, room, client));
                }
            }
        });
    }

    /** Returns whether the room has a watcher. */
    private boolean tell(LiveNamespace namespace, String room, Consumer<RoomWatcher> news) {
        boolean watched = false;
        for (RoomWatcher watcher : watchers) {
            if (watcher.watches(namespace, room)) {
                watched = true;
                news.accept(watcher);
            }
        }
        return watched;
    }

    private static String willOf(Member member, String room) {
        Stream<String> parts =
                Stream.of(room, member.id(), member.client().user().id());
        return Target.WILL + Json.array(parts.map(Json::of).toList()).toString();
    }
}
