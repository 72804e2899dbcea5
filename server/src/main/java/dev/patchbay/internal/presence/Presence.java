package dev.patchbay.internal.presence;

import static java.util.Objects.requireNonNull;

import dev.patchbay.internal.hub.BrokerListener;
import dev.patchbay.internal.hub.Hub;
import dev.patchbay.internal.hub.Member;
import dev.patchbay.internal.hub.RoomWatcher;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Ids;
import dev.patchbay.internal.model.Snapshot;
import dev.patchbay.internal.model.Target;
import dev.patchbay.internal.namespaces.LiveNamespace;
import dev.patchbay.internal.wire.Json;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Takes joins, leaves and other nodes' announcements to the rooms that have presence. Each room belongs to one loop, which
 * puts its changes in order. Nothing here waits, so no room holds up another. Thread-safe.
 */
public final class Presence implements RoomWatcher, BrokerListener {
    /** The note on an event that a room sends to its members here, and that says nothing new to any roster. */
    static final Json FOR_THIS_NODE = Json.EMPTY_OBJECT;

    /** What a waiting change counts as, so that joining and leaving in a loop meets back-pressure. */
    private static final int WEIGHT = 4096;

    /** One loop's rooms: those of its share that have a member on this node. Owned by that loop. */
    private record Share(Loop loop, Announcements announcements, Map<RoomAddress, PresenceRoom> rooms) {}

    private final Hub hub;
    private final String nodeId = Ids.next();
    private final List<Share> shares;

    private Presence(Hub hub, List<Loop> loops) {
        this.hub = hub;
        this.shares = loops.stream().map(this::newShare).toList();
    }

    public static void attach(Hub hub, List<Loop> loops) {
        if (hub.settings().namespaces().all().values().stream()
                .allMatch(namespace -> namespace.presence().all().isEmpty())) {
            return;
        }
        Presence presence = new Presence(hub, loops);
        hub.watchRooms(presence);
        if (hub.settings().cluster() != null) {
            hub.listenToBroker(presence);
        }
    }

    @Override
    public boolean watches(LiveNamespace namespace, String room) {
        return namespace.settings().presence().find(room) != null;
    }

    @Override
    public void changed(Member member, String room, boolean joined) {
        RosterEntry entry = RosterEntry.of(member.snapshot());
        inRoomOf(member, room, presence -> {
            if (joined) {
                presence.joined(entry);
            } else {
                presence.release(entry.id());
                presence.leftUnlessHere(entry);
            }
        });
    }

    @Override
    public void updated(Member member, String room) {
        RosterEntry entry = RosterEntry.of(member.snapshot());
        inRoomOf(member, room, presence -> presence.updated(entry));
    }

    @Override
    public void replaced(Member member, String room) {
        inRoomOf(member, room, presence -> presence.release(member.id()));
    }

    @Override
    public void list(Member member, String room, CompletableFuture<Json> members) {
        RoomAddress address = requireNonNull(RoomAddress.of(member.namespace(), room));
        Share share = shareOf(address);
        share.loop.execute(() -> Optional.ofNullable(share.rooms.get(address))
                .ifPresentOrElse(presence -> presence.list(members), () -> members.complete(Json.array(List.of()))));
    }

    @Override
    public void lost(LiveNamespace namespace, String room, Snapshot client) {
        RoomAddress address = requireNonNull(RoomAddress.of(namespace, room));
        RosterEntry entry = RosterEntry.of(client);
        Share share = shareOf(address);
        share.loop.execute(() -> {
            PresenceRoom presence = share.rooms.get(address);
            if (presence == null) {
                share.announcements.announce(address, new Change(Change.Kind.LEAVE, entry), () -> {});
            } else {
                presence.leftUnlessHere(entry);
            }
        });
    }

    /** A node of the first release sends no note, so its members count as having just connected. */
    @Override
    public void emitted(String namespace, Target target, Action.Emit emit) {
        Event event = emit.event();
        Json note = emit.note();
        if (!event.name().startsWith("presence:") || event.arguments().size() != 1 || isOwn(note)) {
            return;
        }
        String room = event.arguments().get(0).stringField("room");
        LiveNamespace live = hub.find(namespace);
        RoomAddress address = room == null || live == null ? null : RoomAddress.of(live, room);
        if (address == null || (note == null && !target.keys().equals(List.of(room)))) {
            return;
        }
        Change.Kind kind = Change.Kind.ofEvent(event.name());
        Json client = event.arguments().get(0).field("client");
        String id = client == null ? null : client.stringField("id");
        if (event.name().equals(Announcements.RELIST)) {
            inOpenRoom(address, PresenceRoom::relist);
        } else if (kind != null && client != null && id != null) {
            long arrival = note == null
                    ? System.currentTimeMillis() * 1000
                    : Long.parseLong(String.valueOf(note.field("arrival")));
            Change change = new Change(kind, new RosterEntry(id, arrival, client.compact()));
            inOpenRoom(address, presence -> presence.heard(change));
        }
    }

    @Override
    public void missedActions(Predicate<String> namespaces) {
        for (Share share : shares) {
            share.loop.execute(() -> share.rooms.forEach((address, presence) -> {
                if (namespaces.test(address.scope().namespace())) {
                    presence.relist();
                    share.announcements.askToRelist(address);
                }
            }));
        }
    }

    /** Its wills may have died with the node that took them. They come first if they have not. */
    @Override
    public void peerLost(Predicate<String> namespaces) {
        for (Share share : shares) {
            share.loop.execute(() -> share.rooms.forEach((address, presence) -> {
                if (namespaces.test(address.scope().namespace())) {
                    presence.relistSoon();
                }
            }));
        }
    }

    private Share newShare(Loop loop) {
        Map<RoomAddress, PresenceRoom> rooms = new HashMap<>();
        boolean clustered = hub.settings().cluster() != null;
        Announcements announcements = new Announcements(hub.broker(), loop, nodeId, clustered, (address, member) -> {
            PresenceRoom open = rooms.get(address);
            return open == null ? new Change(Change.Kind.LEAVE, member) : open.standingOf(member);
        });
        return new Share(loop, announcements, rooms);
    }

    private boolean isOwn(@Nullable Json note) {
        String node = note == null ? "" : note.stringField("node");
        return node == null || node.equals(nodeId);
    }

    /** Always as a job of its own, because a member joins and leaves in the middle of other work. */
    private void inRoomOf(Member member, String room, Consumer<PresenceRoom> step) {
        RoomAddress address = requireNonNull(RoomAddress.of(member.namespace(), room));
        Share share = shareOf(address);
        member.workload().beginWork(WEIGHT);
        share.loop.execute(() -> {
            PresenceRoom presence = share.rooms.computeIfAbsent(
                    address, any -> new PresenceRoom(address, hub, share.loop, share.announcements));
            Loop.runGuarded(() -> step.accept(presence));
            if (presence.closeIfEmpty()) {
                share.rooms.remove(address);
            }
            member.loop().run(() -> member.workload().endWork(WEIGHT));
        });
    }

    private void inOpenRoom(RoomAddress address, Consumer<PresenceRoom> step) {
        Share share = shareOf(address);
        share.loop.execute(() -> Optional.ofNullable(share.rooms.get(address)).ifPresent(step));
    }

    private Share shareOf(RoomAddress address) {
        return shares.get(Math.floorMod(Objects.hash(address.scope().namespace(), address.name()), shares.size()));
    }
}
