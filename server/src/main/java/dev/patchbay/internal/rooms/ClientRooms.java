package dev.patchbay.internal.rooms;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One client's seats, in the order of joining, and the changes that are on their way to its loop. Other threads see a
 * join or leave from the moment it is asked for, so that a handler reads what it has just done. Thread-safe.
 */
public final class ClientRooms<R> {
    /** Most clients are in fewer rooms than this, and are spared a map. */
    private static final int INDEXED_FROM = 8;

    /** What the last of a room's waiting changes will do, and how many wait. */
    private record Expected(boolean joined, int changes) {}

    private final List<RoomIndex.Seat<R>> seats = new ArrayList<>(1);
    private @Nullable Map<String, RoomIndex.Seat<R>> index;

    /** Null while nothing waits. */
    private @Nullable Map<String, Expected> expected;

    /** The rooms as they will be when the waiting changes have been made. */
    public synchronized Set<String> names() {
        Set<String> names = new LinkedHashSet<>(seated());
        if (expected != null) {
            expected.forEach((room, change) -> {
                if (change.joined) {
                    names.add(room);
                } else {
                    names.remove(room);
                }
            });
        }
        return names;
    }

    /** Whether the client could join this room, after the waiting changes, and be in no more than so many. */
    public synchronized boolean canJoin(String room, int limit) {
        if (seats.size() + (expected == null ? 0 : expected.size()) < limit) {
            return true;
        }
        Set<String> names = names();
        return names.size() < limit || names.contains(room);
    }

    /** Shows a change ahead of the loop, until {@link #settle}. */
    public synchronized void expect(String room, boolean joined) {
        if (expected == null) {
            expected = new LinkedHashMap<>(2);
        }
        expected.merge(room, new Expected(joined, 1), (earlier, later) -> new Expected(joined, earlier.changes + 1));
    }

    /** A change that {@link #expect} announced has reached the loop. */
    public synchronized void settle(String room) {
        requireNonNull(expected)
                .computeIfPresent(
                        room, (key, last) -> last.changes == 1 ? null : new Expected(last.joined, last.changes - 1));
        if (expected.isEmpty()) {
            expected = null;
        }
    }

    /** The rooms as the loop has them. */
    public synchronized List<String> seated() {
        return seats.stream().map(RoomIndex.Seat::key).toList();
    }

    synchronized int size() {
        return seats.size();
    }

    synchronized RoomIndex.@Nullable Seat<R> find(String room) {
        if (index != null) {
            return index.get(room);
        }
        for (RoomIndex.Seat<R> seat : seats) {
            if (seat.key().equals(room)) {
                return seat;
            }
        }
        return null;
    }

    synchronized void add(RoomIndex.Seat<R> seat) {
        seats.add(seat);
        if (index != null) {
            index.put(seat.key(), seat);
        } else if (seats.size() == INDEXED_FROM) {
            index = seats.stream()
                    .collect(Collectors.toMap(RoomIndex.Seat::key, each -> each, (one, same) -> one, HashMap::new));
        }
    }

    synchronized void remove(RoomIndex.Seat<R> seat) {
        seats.remove(seat);
        if (index != null) {
            index.remove(seat.key());
        }
    }

    synchronized void forEach(Consumer<RoomIndex.Seat<R>> step) {
        seats.forEach(step);
    }
}
