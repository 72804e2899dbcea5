package dev.patchbay.internal.recovery;

import dev.patchbay.internal.broker.History;
import dev.patchbay.internal.broker.StoredSession;
import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Target;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * What a session went through while its client was away. Joins and leaves are in the history too, so running it from a
 * checkpoint chooses exactly the events that a connected client would have got.
 */
final class Replay {
    final Set<String> rooms;
    final List<Event> events = new ArrayList<>();

    /** The rooms just before the first of the events, if there is one. */
    List<String> roomsBeforeEvents = List.of();

    /** Whether the application disconnected the client meanwhile, which ends the session. */
    boolean disconnected;

    private final StoredSession session;
    private final List<String> ownKeys;

    /** Runs the history. Events up to {@code received} have reached the client already. */
    Replay(StoredSession session, long received, List<History.Entry> entries, int maxRooms) {
        this.session = session;
        this.ownKeys = Target.ownKeys(session.clientId(), session.userId());
        this.rooms = new LinkedHashSet<>(session.latest().rooms());
        for (History.Entry entry : entries) {
            if (!chooses(entry.target())) {
                continue;
            }
            if (entry.action() instanceof Action.Emit emit && entry.offset() > received) {
                if (events.isEmpty()) {
                    roomsBeforeEvents = List.copyOf(rooms);
                }
                events.add(emit.event().at(entry.offset(), true));
            } else if (entry.action() instanceof Action.Join join && rooms.size() < maxRooms) {
                rooms.add(join.room());
            } else if (entry.action() instanceof Action.Leave leave) {
                rooms.remove(leave.room());
            }
            disconnected |= entry.action() instanceof Action.Disconnect;
        }
    }

    private boolean chooses(Target target) {
        return (target.everyone() || matchesAny(target.keys())) && !matchesAny(target.excluded());
    }

    private boolean matchesAny(List<String> keys) {
        for (String key : keys) {
            if (rooms.contains(key)
                    || ownKeys.contains(key)
                    || Target.clientIdOf(key).equals(session.clientId())) {
                return true;
            }
        }
        return false;
    }
}
