package dev.patchbay.internal.presence;

import static java.util.Objects.requireNonNull;

import dev.patchbay.internal.broker.Delivery;
import dev.patchbay.internal.hub.Hub;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Snapshot;
import dev.patchbay.internal.model.Target;
import dev.patchbay.internal.wire.Json;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * One room's presence on a node that has members in it. The node is the authority on its own members, and follows the
 * others by their nodes' announcements, so a room is listed when its first member here joins and hardly ever again.
 * Owned by the room's loop.
 */
final class PresenceRoom {
    /** Node servers behind the bridge announce nothing, so a small room that is being joined is listed this often. */
    private static final int RELIST_MILLIS = 30_000;

    private final RoomAddress address;
    private final Hub hub;
    private final Loop loop;
    private final Announcements announcements;
    private final Roster roster = new Roster();
    private final RoomUpdates updates;
    private final boolean clustered;

    /** How many memberships each of this node's clients has here. During a takeover, two loops may each have one. */
    private final Map<String, Integer> own = new HashMap<>();

    /** The calls that wait for the next listing. Each is among its client's bounded calls. */
    private List<CompletableFuture<Json>> askers = new ArrayList<>(0);

    private long listedAt;
    private boolean listingSoon;
    private boolean listAgain;
    private boolean closed;

    PresenceRoom(RoomAddress address, Hub hub, Loop loop, Announcements announcements) {
        this.address = address;
        this.hub = hub;
        this.loop = loop;
        this.announcements = announcements;
        this.clustered = hub.settings().cluster() != null;
        this.updates = new RoomUpdates(address.name(), address.settings(), roster, loop, this::sendHere);
        this.listedAt = loop.now();
    }

    void joined(RosterEntry member) {
        boolean first = own.isEmpty();
        own.merge(member.id(), 1, Integer::sum);
        updates.greet(member.id());
        announce(new Change(Change.Kind.JOIN, member));
        if (first) {
            hub.broker().listen(address.scope(), address.nodeKey());
        }
        if (!clustered) {
            updates.start();
        } else if (first || (address.tellsEachChange() && loop.now() - listedAt > RELIST_MILLIS)) {
            relist();
        }
    }

    void updated(RosterEntry member) {
        RosterEntry known = roster.find(member.id());
        if (known != null && !known.looksLike(member)) {
            announce(new Change(Change.Kind.UPDATE, member));
        }
    }

    /** One of a client's memberships here has ended. That does not yet say that the client has left. */
    void release(String id) {
        if (own.merge(id, -1, (count, less) -> count == 1 ? null : count + less) == null) {
            updates.forget(id);
        }
    }

    void leftUnlessHere(RosterEntry member) {
        if (!own.containsKey(member.id())) {
            announce(new Change(Change.Kind.LEAVE, member));
        }
    }

    /** What this node would announce of a member now. Null if the member is on another node. */
    @Nullable
    Change standingOf(RosterEntry member) {
        RosterEntry known = roster.find(member.id());
        if (known == null) {
            return new Change(Change.Kind.LEAVE, member);
        }
        return own.containsKey(member.id()) ? new Change(Change.Kind.JOIN, known) : null;
    }

    /** Takes another node's announcement. */
    void heard(Change change) {
        String id = change.member().id();
        if (!own.containsKey(id)) {
            tell(roster.apply(change), true);
        } else if (change.kind() == Change.Kind.LEAVE) {
            // The client has come back here, and its former node has been slow to notice that it had gone.
            announce(new Change(Change.Kind.JOIN, requireNonNull(roster.find(id))));
        }
    }

    /** Checks the roster against the nodes, and tells the members here of any difference. */
    void relist() {
        if (closed) {
            return;
        } else if (roster.isAwaitingListing()) {
            listAgain = true;
            return;
        }
        listedAt = loop.now();
        roster.awaitListing();
        List<CompletableFuture<Json>> served = askers;
        askers = new ArrayList<>(0);
        hub.broker()
                .list(address.scope(), Target.of(address.name()))
                .exceptionally(thrown -> new Delivery.Gathered<>(List.of(), true))
                .thenAccept(listing -> loop.execute(() -> listed(listing, served)));
    }

    void relistSoon() {
        if (!listingSoon) {
            listingSoon = true;
            loop.after(Announcements.RETRY_MILLIS, () -> {
                listingSoon = false;
                relist();
            });
        }
    }

    /** Gives the roster, checked afresh. A listing alone may lack a node, and then no change would make up for that. */
    void list(CompletableFuture<Json> members) {
        if (clustered) {
            askers.add(members);
            relist();
        } else {
            members.complete(roster.toJson());
        }
    }

    /** Returns whether it has closed. */
    boolean closeIfEmpty() {
        if (own.isEmpty()) {
            closed = true;
            updates.stop();
            answer(askers);
            hub.broker().unlisten(address.scope(), address.nodeKey());
        }
        return closed;
    }

    private void listed(Delivery.Gathered<Snapshot> listing, List<CompletableFuture<Json>> served) {
        if (closed) {
            answer(served);
            return;
        }
        List<RosterEntry> members =
                listing.items().stream().map(RosterEntry::of).toList();
        roster.reconcile(members, listing.partial(), own::containsKey).forEach(change -> tell(change, false));
        updates.start();
        answer(served);
        if (listAgain) {
            listAgain = false;
            relist();
        } else if (listing.partial()) {
            relistSoon();
        }
    }

    private void answer(List<CompletableFuture<Json>> calls) {
        if (!calls.isEmpty()) {
            Json members = roster.toJson();
            calls.forEach(call -> call.complete(members));
        }
    }

    private void announce(Change change) {
        tell(roster.apply(change), true);
        announcements.announce(address, change, () -> {
            // With recovery even this node's clients hear only through the broker.
            if (address.tellsEachChange() && address.scope().journal() != null) {
                RosterEntry now = roster.find(change.member().id());
                tell(
                        now == null
                                ? new Change(Change.Kind.LEAVE, change.member())
                                : new Change(Change.Kind.JOIN, now),
                        false);
            }
        });
    }

    private void tell(@Nullable Change change, boolean published) {
        if (change != null) {
            updates.changed(change, published);
        }
    }

    private void sendHere(Target target, Event event) {
        hub.localNode().apply(address.scope().namespace(), target, new Action.Emit(event, Presence.FOR_THIS_NODE));
    }
}
