package dev.patchbay.internal.recovery;

import dev.patchbay.internal.broker.History;
import dev.patchbay.internal.broker.StoredSession;
import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Target;
import java.util.ArrayDeque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a session went through while its client was away, and how far the client has been told. Joins and leaves are in
 * the history too, so running it from a checkpoint chooses exactly the events that a connected client would have got.
 */
final class Replay {
    /** Takes what the client has missed. */
    interface Output {
        /** {@code rooms} are the client's at that moment, and valid only during the call. */
        void deliver(Event event, Target target, Set<String> rooms);

        /** The client joined or left a room at this offset, which is the cursor now. */
        void roomsChanged(Action change, long offset);
    }

    private final String clientId;
    private final List<String> ownKeys;
    private final long top;

    /** The joins and leaves after the cursor that changed the client's rooms. */
    private final Queue<History.Entry> steps = new ArrayDeque<>();

    /** The rooms at the cursor. */
    private final Set<String> rooms;

    private final Set<String> roomsAtTop;

    /** The client has been sent everything up to this offset. */
    private long cursor;

    private Replay(StoredSession session, long received, long top) {
        this.clientId = session.clientId();
        this.ownKeys = Target.ownKeys(clientId, session.userId());
        this.top = top;
        this.rooms = new LinkedHashSet<>(session.latest().rooms());
        this.roomsAtTop = new LinkedHashSet<>(rooms);
        this.cursor = Math.max(received, session.latest().through());
    }

    /**
     * Plans the way from a session's last checkpoint, for a client that has the events up to {@code received}.
     *
     * @return null if there is a gap: the client was disconnected, an event for it may have been dropped, or it was in a
     *     room that is barred to it now
     */
    static @Nullable Replay plan(
            StoredSession session, long received, History.Missed missed, int maxRooms, Predicate<String> barred) {
        Replay replay = new Replay(session, received, missed.top());
        for (History.Entry change : missed.changes()) {
            if (!replay.chooses(change.target(), replay.roomsAtTop)) {
                continue;
            }
            if (change.action() instanceof Action.Disconnect) {
                return null;
            }
            boolean hasNoRoom = change.action() instanceof Action.Join && replay.roomsAtTop.size() >= maxRooms;
            if (hasNoRoom || !apply(change.action(), replay.roomsAtTop)) {
                continue;
            }
            if (change.offset() <= replay.cursor) {
                apply(change.action(), replay.rooms);
            } else {
                replay.steps.add(change);
            }
        }
        boolean whole = received <= missed.top() && missed.floor() <= replay.cursor;
        if (missed.nothing()) {
            replay.cursor = missed.top();
        }
        return whole && replay.roomsFromCursorOn().noneMatch(barred) ? replay : null;
    }

    long top() {
        return top;
    }

    long cursor() {
        return cursor;
    }

    List<String> roomsAtCursor() {
        return List.copyOf(rooms);
    }

    Set<String> roomsAtTop() {
        return roomsAtTop;
    }

    boolean isDone() {
        return cursor >= top;
    }

    /** The keys that choose the client from the cursor up to {@link #sameKeysThrough}. */
    List<String> keys() {
        return Stream.concat(ownKeys.stream(), rooms.stream()).toList();
    }

    long sameKeysThrough() {
        return steps.isEmpty() ? top : steps.element().offset() - 1;
    }

    /** Takes the page after the cursor, and then the joins and leaves that come straight after it. */
    void advance(History.Page page, Output output) {
        for (History.Entry entry : page.entries()) {
            if (entry.action() instanceof Action.Emit emit && chooses(entry.target(), rooms)) {
                output.deliver(emit.event(), entry.target(), rooms);
            }
        }
        cursor = page.through();
        while (!steps.isEmpty() && cursor >= sameKeysThrough()) {
            History.Entry step = steps.remove();
            cursor = step.offset();
            apply(step.action(), rooms);
            output.roomsChanged(step.action(), cursor);
        }
    }

    private Stream<String> roomsFromCursorOn() {
        return Stream.concat(
                rooms.stream(),
                steps.stream()
                        .flatMap(step ->
                                step.action() instanceof Action.Join join ? Stream.of(join.room()) : Stream.empty()));
    }

    private boolean chooses(Target target, Set<String> inRooms) {
        return (target.everyone() || matchesAny(target.keys(), inRooms)) && !matchesAny(target.excluded(), inRooms);
    }

    private boolean matchesAny(List<String> keys, Set<String> inRooms) {
        for (String key : keys) {
            if (inRooms.contains(key)
                    || ownKeys.contains(key)
                    || Target.clientIdOf(key).equals(clientId)) {
                return true;
            }
        }
        return false;
    }

    /** Returns whether the rooms have changed. */
    private static boolean apply(Action change, Set<String> inRooms) {
        return change instanceof Action.Join join
                ? inRooms.add(join.room())
                : change instanceof Action.Leave leave && inRooms.remove(leave.room());
    }
}
