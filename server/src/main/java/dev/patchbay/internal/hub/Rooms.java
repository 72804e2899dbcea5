package dev.patchbay.internal.hub;

import dev.patchbay.internal.model.Target;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Who is where, for one namespace on one loop. A user's clients are a room too. Owned by that loop. */
final class Rooms {
    /** A client's place in a room. It knows its index, so that leaving does not search. */
    static final class Seat {
        private final Member member;
        private final Room room;
        private int index;

        private Seat(Member member, Room room) {
            this.member = member;
            this.room = room;
        }

        String key() {
            return room.key;
        }
    }

    private static final class Room {
        private final String key;
        private final ArrayList<Seat> seats = new ArrayList<>(1);

        Room(String key) {
            this.key = key;
        }
    }

    /** The offset up to which the namespace's actions have been applied on this loop. */
    long position;

    private final Map<String, Room> rooms = new HashMap<>();
    private final Map<String, Member> clients = new HashMap<>();

    /** Marks the clients that a walk has seen or must skip, in place of a set. */
    private long walk;

    void add(Member member) {
        clients.put(member.id(), member);
    }

    void remove(Member member) {
        clients.remove(member.id(), member);
    }

    boolean isEmpty() {
        return rooms.isEmpty();
    }

    Seat seat(Member member, String key) {
        Room room = rooms.computeIfAbsent(key, Room::new);
        Seat seat = new Seat(member, room);
        seat.index = room.seats.size();
        room.seats.add(seat);
        return seat;
    }

    void unseat(Seat seat) {
        ArrayList<Seat> seats = seat.room.seats;
        Seat last = seats.remove(seats.size() - 1);
        if (last != seat) {
            last.index = seat.index;
            seats.set(seat.index, last);
        }
        if (seats.isEmpty()) {
            rooms.remove(seat.room.key);
        }
    }

    /** Visits each chosen client once. The visitor must not change the rooms. */
    void forEach(Target target, Consumer<Member> visitor) {
        List<String> keys = target.everyone() ? List.of(Target.EVERYONE_KEY) : target.keys();
        if (keys.size() == 1 && target.excluded().isEmpty() && clientAt(keys.get(0)) == null) {
            visitRoom(keys.get(0), visitor);
            return;
        }
        long current = ++walk;
        for (String key : target.excluded()) {
            visitKey(key, member -> member.lastWalk = current);
        }
        for (String key : keys) {
            visitKey(key, member -> {
                if (member.lastWalk != current) {
                    member.lastWalk = current;
                    visitor.accept(member);
                }
            });
        }
    }

    private void visitKey(String key, Consumer<Member> visitor) {
        Member client = clientAt(key);
        if (client != null) {
            visitor.accept(client);
        }
        visitRoom(key, visitor);
    }

    private @Nullable Member clientAt(String key) {
        return key.isEmpty() ? null : clients.get(Target.clientIdOf(key));
    }

    private void visitRoom(String key, Consumer<Member> visitor) {
        Room room = rooms.get(key);
        for (int i = 0; room != null && i < room.seats.size(); i++) {
            visitor.accept(room.seats.get(i).member);
        }
    }
}
