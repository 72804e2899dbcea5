package dev.patchbay.internal.presence;

import dev.patchbay.internal.config.PresenceSettings;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.loop.Timer;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Target;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.JsonBuilder;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;

/**
 * Tells this node's members of one room what its {@link Roster} holds: the list to newcomers, and the changes or the
 * count to the others. Each message is encoded once for all of them. None is kept for recovery, because a client that
 * resumes is a newcomer again. Owned by the room's loop.
 */
final class RoomUpdates {
    static final String LIST = "presence:list";
    private static final String CHANGES = "presence:changes";
    private static final String COUNT = "presence:count";

    /** A batch leaves early with so many changes, which bounds its message. */
    private static final int MAX_BATCH = 2_000;

    private final String room;
    private final PresenceSettings settings;
    private final Roster roster;
    private final Loop loop;
    private final BiConsumer<Target, Event> send;
    private final Timer timer;

    private Set<String> newcomers = new HashSet<>();

    /** The last change of each member since the last batch. */
    private Map<String, Change> batch = new LinkedHashMap<>();

    private int countSent;
    private long nextAllowed = Long.MIN_VALUE;
    private boolean started;
    private boolean scheduled;

    RoomUpdates(String room, PresenceSettings settings, Roster roster, Loop loop, BiConsumer<Target, Event> send) {
        this.room = room;
        this.settings = settings;
        this.roster = roster;
        this.loop = loop;
        this.send = send;
        this.timer = loop.timer(this::flush);
    }

    /** Until this, the roster lacks the other nodes' members, and every client waits for its list. */
    void start() {
        started = true;
        schedule();
    }

    void stop() {
        started = false;
        timer.cancel();
    }

    void greet(String clientId) {
        newcomers.add(clientId);
        schedule();
    }

    void forget(String clientId) {
        newcomers.remove(clientId);
    }

    /** {@code published} is whether the change is on its way to the clients through the broker, if each one goes. */
    void changed(Change change, boolean published) {
        if (!started) {
            return;
        }
        switch (settings.mode()) {
            case EACH_CHANGE -> {
                if (!published) {
                    send.accept(change.audienceIn(room), change.toEvent(room, false));
                }
            }
            case BATCHES -> addToBatch(change);
            case COUNT -> schedule();
        }
    }

    private void addToBatch(Change change) {
        batch.merge(
                change.member().id(),
                change,
                (earlier, later) -> earlier.kind() == Change.Kind.JOIN && later.kind() == Change.Kind.UPDATE
                        ? new Change(Change.Kind.JOIN, later.member())
                        : later);
        if (batch.size() >= MAX_BATCH) {
            sendBatch();
        }
        schedule();
    }

    /** The first change in a quiet room goes at once, with all the others of this turn. */
    private void schedule() {
        if (scheduled || !started) {
            return;
        }
        scheduled = true;
        if (loop.now() >= nextAllowed) {
            loop.afterTurn(this::flush);
        } else {
            timer.setAt(nextAllowed);
        }
    }

    private void flush() {
        scheduled = false;
        if (!started) {
            return;
        }
        nextAllowed = loop.now() + settings.intervalMillis();
        if (settings.mode() == PresenceSettings.Mode.COUNT) {
            sendCount();
        } else {
            sendBatch();
            sendList();
        }
        if (!newcomers.isEmpty()) {
            newcomers = new HashSet<>();
        }
    }

    private void sendCount() {
        Event count = event(COUNT, Json.object().put("room", room).put("count", roster.size()));
        if (roster.size() != countSent) {
            countSent = roster.size();
            send.accept(Target.of(room), count);
        } else if (!newcomers.isEmpty()) {
            send.accept(Target.EVERYONE.including(newcomerKeys()), count);
        }
    }

    private void sendBatch() {
        if (batch.isEmpty()) {
            return;
        }
        JsonBuilder changes = Json.object()
                .put("room", room)
                .put("count", roster.size())
                .put("joined", inBatch(Change.Kind.JOIN, RosterEntry::json))
                .put("updated", inBatch(Change.Kind.UPDATE, RosterEntry::json))
                .put("left", inBatch(Change.Kind.LEAVE, member -> Json.of(member.id())));
        batch = new LinkedHashMap<>();
        send.accept(Target.of(room).excluding(newcomerKeys()), event(CHANGES, changes));
    }

    private void sendList() {
        if (!newcomers.isEmpty()) {
            Event list = event(LIST, Json.object().put("room", room).put("clients", roster.toJson()));
            send.accept(Target.EVERYONE.including(newcomerKeys()), list);
        }
    }

    private Json inBatch(Change.Kind kind, Function<RosterEntry, Json> shown) {
        return Json.array(batch.values().stream()
                .filter(change -> change.kind() == kind)
                .map(change -> shown.apply(change.member()))
                .toList());
    }

    private List<String> newcomerKeys() {
        return newcomers.stream().map(Target::clientKey).toList();
    }

    private static Event event(String name, JsonBuilder value) {
        return new Event(name, List.of(value.build()), false);
    }
}
