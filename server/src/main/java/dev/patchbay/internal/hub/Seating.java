package dev.patchbay.internal.hub;

import static java.util.Objects.requireNonNull;

import dev.patchbay.internal.config.Limit;
import dev.patchbay.internal.config.LimitSettings;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One client's rooms. The loop owns the seats. Other threads see {@link #names}, which shows a join or leave from the
 * moment it is asked for, so that a handler reads what it has just done.
 */
final class Seating {
    private final Member member;
    private final List<Rooms.Seat> seats = new ArrayList<>(3);

    /** The first seats are the hub's own: among everyone, and among the user's clients. */
    private int ownSeats;

    private @Nullable Rooms rooms;

    /** Replaced, never changed. Written under this object's lock. */
    private volatile List<String> names = List.of();

    /** Changes that are asked for and have not reached the loop. Guarded by this. */
    private int pending;

    Seating(Member member) {
        this.member = member;
    }

    List<String> names() {
        return names;
    }

    /** Shows a change ahead of the loop, until {@link #settle}. Any thread. */
    synchronized void expect(String room, boolean joined) {
        pending++;
        if (names.contains(room) != joined) {
            List<String> changed = new ArrayList<>(names);
            if (joined) {
                changed.add(room);
            } else {
                changed.remove(room);
            }
            names = List.copyOf(changed);
        }
    }

    /** A change that {@link #expect} announced has reached the loop. */
    synchronized void settle() {
        pending--;
        publish();
    }

    void enter() {
        Rooms entered = member.connection()
                .shard()
                .namespaces
                .computeIfAbsent(member.namespace().name(), name -> new Rooms());
        rooms = entered;
        entered.add(member);
        seats.add(entered.seat(member, Target.EVERYONE_KEY));
        if (!member.user().id().isEmpty()) {
            seats.add(entered.seat(member, Target.userKey(member.user().id())));
        }
        ownSeats = seats.size();
        ownKeys().forEach(key -> broker().listen(scope(), key));
    }

    /** Gives up every seat. The names stay, for the disconnect hook. */
    void exit(boolean announce) {
        Rooms left = requireNonNull(rooms);
        rooms = null;
        seats.forEach(left::unseat);
        left.remove(member);
        if (left.isEmpty()) {
            member.connection().shard().namespaces.remove(member.namespace().name());
        }
        ownKeys().forEach(key -> broker().unlisten(scope(), key));
        seated().forEach(room -> left(room, announce));
    }

    void join(String room) {
        if (indexOf(room) >= 0) {
            return;
        }
        LimitSettings limits = member.hub().limits();
        if (seats.size() - ownSeats >= limits.get(Limit.ROOMS_PER_CLIENT)) {
            member.peer().report(member.hub().failures().of(limits.exceeded(Limit.ROOMS_PER_CLIENT)));
            return;
        }
        seats.add(requireNonNull(rooms).seat(member, room));
        publish();
        member.holdAnswers(broker().listen(scope(), room));
        member.hub().observers().forEach(observer -> observer.roomChanged(member, room, true));
        if (watch().watches(room)) {
            broker().listen(scope(), RoomWatch.willOf(member, room));
            watch().changed(member, room, true);
        }
    }

    void leave(String room) {
        int index = indexOf(room);
        if (index >= 0) {
            requireNonNull(rooms).unseat(seats.remove(index));
            publish();
            left(room, true);
        }
    }

    /** The rooms as the loop has them. */
    List<String> seated() {
        return seats.stream().skip(ownSeats).map(Rooms.Seat::key).toList();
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

    private int indexOf(String room) {
        for (int i = ownSeats; i < seats.size(); i++) {
            if (seats.get(i).key().equals(room)) {
                return i;
            }
        }
        return -1;
    }

    private synchronized void publish() {
        if (pending == 0) {
            names = seated();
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
