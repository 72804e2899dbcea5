package dev.patchbay.internal.hub;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One client's rooms. The loop owns the seats. Other threads see {@link #names}, which shows a join or leave from the
 * moment it is asked for, so that a handler reads what it has just done.
 */
final class Seating {
    private final List<Rooms.Seat> seats = new ArrayList<>(3);

    /** The first seats are the hub's own: among everyone, and among the user's clients. */
    private int ownSeats;

    private @Nullable Rooms rooms;

    /** Replaced, never changed. Written under this object's lock. */
    private volatile List<String> names = List.of();

    /** Changes that are asked for and have not reached the loop. Guarded by this. */
    private int pending;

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

    void enter(Member member, Shard shard) {
        Rooms entered = shard.namespaces.computeIfAbsent(member.namespace().name(), name -> new Rooms());
        rooms = entered;
        entered.add(member);
        seats.add(entered.seat(member, Rooms.EVERYONE));
        if (!member.user().id().isEmpty()) {
            seats.add(entered.seat(member, Target.userKey(member.user().id())));
        }
        ownSeats = seats.size();
    }

    /** Gives up every seat. The names stay, for the disconnect hook. */
    void exit(Member member, Shard shard) {
        Rooms left = requireNonNull(rooms);
        rooms = null;
        seats.forEach(left::unseat);
        left.remove(member);
        if (left.isEmpty()) {
            shard.namespaces.remove(member.namespace().name());
        }
    }

    int count() {
        return seats.size() - ownSeats;
    }

    boolean has(String room) {
        return indexOf(room) >= 0;
    }

    void join(Member member, String room) {
        seats.add(requireNonNull(rooms).seat(member, room));
        publish();
    }

    void leave(String room) {
        requireNonNull(rooms).unseat(seats.remove(indexOf(room)));
        publish();
    }

    /** The rooms as the loop has them. */
    List<String> seated() {
        return seats.stream().skip(ownSeats).map(Rooms.Seat::key).toList();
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
}
