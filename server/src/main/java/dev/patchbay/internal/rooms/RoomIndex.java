package dev.patchbay.internal.rooms;

import dev.patchbay.internal.model.Target;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Who is where, for one namespace on one loop. A user's clients are a room too. Owned by that loop. */
public final class RoomIndex<R extends Recipient> {
    /** A client's place in a room. It knows its index, so that leaving does not search. */
    static final class Seat<R> {
        private final R client;
        private final Room<R> room;
        private int index;

        private Seat(R client, Room<R> room) {
            this.client = client;
            this.room = room;
        }

        String key() {
            return room.key;
        }
    }

    private static final class Room<R> {
        private final String key;
        private final ArrayList<Seat<R>> seats = new ArrayList<>(1);

        Room(String key) {
            this.key = key;
        }
    }

    /** The offset up to which the namespace's actions have been applied on this loop. */
    private long position;

    private final Map<String, Room<R>> rooms = new HashMap<>();
    private final Map<String, R> clients = new HashMap<>();

    private long walk;

    public long position() {
        return position;
    }

    public void advance(long offset) {
        position = Math.max(position, offset);
    }

    /** The chosen clients as a copy, for work that changes the rooms. */
    public List<R> select(Target target) {
        List<R> chosen = new ArrayList<>();
        forEach(target, chosen::add);
        return chosen;
    }

    void add(R client) {
        clients.put(client.id(), client);
    }

    void remove(R client) {
        clients.remove(client.id(), client);
    }

    boolean isEmpty() {
        return rooms.isEmpty();
    }

    Seat<R> seat(R client, String key) {
        Room<R> room = rooms.computeIfAbsent(key, Room::new);
        Seat<R> seat = new Seat<>(client, room);
        seat.index = room.seats.size();
        room.seats.add(seat);
        return seat;
    }

    void unseat(Seat<R> seat) {
        ArrayList<Seat<R>> seats = seat.room.seats;
        Seat<R> last = seats.remove(seats.size() - 1);
        if (last != seat) {
            last.index = seat.index;
            seats.set(seat.index, last);
        }
        if (seats.isEmpty()) {
            rooms.remove(seat.room.key);
        }
    }

    /** Visits each chosen client once. The visitor must not change the rooms. */
    public void forEach(Target target, Consumer<R> visitor) {
        List<String> keys = target.everyone() ? List.of(Target.EVERYONE_KEY) : target.keys();
        if (keys.size() == 1 && target.excluded().isEmpty() && clientAt(keys.get(0)) == null) {
            visitRoom(keys.get(0), visitor);
            return;
        }
        long current = ++walk;
        for (String key : target.excluded()) {
            visitKey(key, client -> client.lastWalk = current);
        }
        for (String key : keys) {
            visitKey(key, client -> {
                if (client.lastWalk != current) {
                    client.lastWalk = current;
                    visitor.accept(client);
                }
            });
        }
    }

    private void visitKey(String key, Consumer<R> visitor) {
        R named = clientAt(key);
        if (named != null) {
            visitor.accept(named);
        }
        visitRoom(key, visitor);
    }

    private @Nullable R clientAt(String key) {
        return key.isEmpty() ? null : clients.get(Target.clientIdOf(key));
    }

    private void visitRoom(String key, Consumer<R> visitor) {
        Room<R> room = rooms.get(key);
        for (int i = 0; room != null && i < room.seats.size(); i++) {
            visitor.accept(room.seats.get(i).client);
        }
    }
}
