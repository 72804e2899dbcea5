package dev.patchbay.internal.hub;

import static java.util.Objects.requireNonNull;

import dev.patchbay.internal.broker.Broker;
import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.model.Scope;
import dev.patchbay.internal.model.Target;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Puts one client into rooms and takes it out, and tells the broker and the listeners. Owned by the client's loop. */
final class Seating {
    private final Member member;
    private final ClientRooms seats = new ClientRooms();

    /** The hub's own seats: among everyone, and among the user's clients. */
    private List<Rooms.Seat> ownSeats = List.of();

    private @Nullable Rooms rooms;

    Seating(Member member) {
        this.member = member;
    }

    /** Any thread. */
    ClientRooms rooms() {
        return seats;
    }

    void enter() {
        Rooms entered = member.connection()
                .shard()
                .namespaces
                .computeIfAbsent(member.namespace().name(), name -> new Rooms());
        rooms = entered;
        entered.add(member);
        Rooms.Seat amongEveryone = entered.seat(member, Target.EVERYONE_KEY);
        String userId = member.user().id();
        ownSeats = userId.isEmpty()
                ? List.of(amongEveryone)
                : List.of(amongEveryone, entered.seat(member, Target.userKey(userId)));
        ownKeys().forEach(key -> broker().listen(scope(), key));
    }

    /** Gives up every seat. The names stay, for the disconnect hook. */
    void exit(boolean announce) {
        Rooms left = requireNonNull(rooms);
        rooms = null;
        ownSeats.forEach(left::unseat);
        seats.forEach(left::unseat);
        left.remove(member);
        if (left.isEmpty()) {
            member.connection().shard().namespaces.remove(member.namespace().name());
        }
        ownKeys().forEach(key -> broker().unlisten(scope(), key));
        seated().forEach(room -> left(room, announce));
    }

    void join(String room) {
        if (seats.find(room) != null) {
            return;
        }
        LimitSettings limits = member.hub().limits();
        if (seats.size() >= limits.get(Limit.ROOMS_PER_CLIENT)) {
            member.peer().report(member.hub().failures().of(limits.exceeded(Limit.ROOMS_PER_CLIENT)));
            return;
        }
        seats.add(requireNonNull(rooms).seat(member, room));
        member.holdAnswers(broker().listen(scope(), room));
        member.hub().observers().forEach(observer -> observer.roomChanged(member, room, true));
        if (watch().watches(room)) {
            broker().listen(scope(), RoomWatch.willOf(member, room));
            watch().changed(member, room, true);
        }
    }

    void leave(String room) {
        Rooms.Seat seat = seats.find(room);
        if (seat != null) {
            seats.remove(seat);
            requireNonNull(rooms).unseat(seat);
            left(room, true);
        }
    }

    /** The rooms as the loop has them. */
    List<String> seated() {
        return seats.seated();
    }

    /** The offset up to which every action for this client has been applied. */
    long position() {
        return requireNonNull(rooms).position;
    }

    void advance(long offset) {
        if (rooms != null) {
            rooms.position = Math.max(rooms.position, offset);
        }
    }

    List<String> ownKeys() {
        return Target.ownKeys(member.id(), member.user().id());
    }

    private void left(String room, boolean announce) {
        broker().unlisten(scope(), room);
        if (announce) {
            member.hub().observers().forEach(observer -> observer.roomChanged(member, room, false));
        }
        if (watch().watches(room)) {
            broker().unlisten(scope(), RoomWatch.willOf(member, room));
            if (announce) {
                watch().changed(member, room, false);
            }
        }
    }

    private Broker broker() {
        return member.hub().broker();
    }

    private Scope scope() {
        return member.namespace().scope();
    }

    private RoomWatch watch() {
        return member.namespace().definition().roomWatch;
    }
}
