package dev.patchbay.internal.presence;

import dev.patchbay.internal.broker.Broker;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Target;
import dev.patchbay.internal.wire.Json;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * What the nodes tell each other of presence, for one loop's rooms. Where clients hear of each change, their event is
 * also the word to the nodes. If a word is lost, the nodes are asked to list the room afresh. Owned by that loop.
 */
final class Announcements {
    /** Asks the nodes to list a room afresh. */
    static final String RELIST = "presence:relist";

    static final int RETRY_MILLIS = 2_000;
    private static final int MAX_IN_DOUBT = 100_000;

    private record Subject(RoomAddress room, String id) {}

    private final Broker broker;
    private final Loop loop;
    private final String nodeId;
    private final boolean clustered;

    /** The rooms for which a request to list afresh is on its way, or waits to be tried again. */
    private final Set<RoomAddress> inDoubt = new HashSet<>();

    /** The members whose announcement has failed, and waits to be made again. */
    private final Set<Subject> unannounced = new HashSet<>();

    /** Gives what there is to say of a member now, or null if that is another node's to say. */
    private final BiFunction<RoomAddress, RosterEntry, @Nullable Change> standing;

    Announcements(
            Broker broker,
            Loop loop,
            String nodeId,
            boolean clustered,
            BiFunction<RoomAddress, RosterEntry, @Nullable Change> standing) {
        this.standing = standing;
        this.broker = broker;
        this.loop = loop;
        this.nodeId = nodeId;
        this.clustered = clustered;
    }

    /** {@code onFailure} runs on the loop. */
    void announce(RoomAddress room, Change change, Runnable onFailure) {
        if (!clustered && !room.tellsEachChange()) {
            return;
        }
        Target target = room.tellsEachChange() ? change.audienceIn(room.name()) : Target.of(room.nodeKey());
        Event event = change.toEvent(room.name(), !room.tellsEachChange());
        publish(room, target, event, change.member().arrival()).exceptionally(thrown -> {
            loop.execute(() -> {
                onFailure.run();
                askToRelist(room);
                announceAgain(room, change.member());
            });
            return null;
        });
    }

    /** Goes on asking until the broker has taken it. */
    void askToRelist(RoomAddress room) {
        if (inDoubt.size() < MAX_IN_DOUBT && inDoubt.add(room)) {
            loop.afterTurn(() -> publishRelist(room));
        }
    }

    /** A listing mends only the clients that are connected. One that resumes is told what the history has. */
    private void announceAgain(RoomAddress room, RosterEntry member) {
        Subject subject = new Subject(room, member.id());
        boolean isReplayed = room.tellsEachChange() && room.scope().journal() != null;
        if (isReplayed && unannounced.size() < MAX_IN_DOUBT && unannounced.add(subject)) {
            loop.after(RETRY_MILLIS, () -> {
                unannounced.remove(subject);
                Change now = standing.apply(room, member);
                if (now != null) {
                    announce(room, now, () -> {});
                }
            });
        }
    }

    private void publishRelist(RoomAddress room) {
        Event request =
                new Event(RELIST, List.of(Json.object().put("room", room.name()).build()), true);
        publish(room, Target.of(room.nodeKey()), request, 0)
                .whenCompleteAsync(
                        (none, thrown) -> {
                            if (thrown == null) {
                                inDoubt.remove(room);
                            } else {
                                loop.after(RETRY_MILLIS, () -> publishRelist(room));
                            }
                        },
                        loop);
    }

    private CompletionStage<Void> publish(RoomAddress room, Target target, Event event, long arrival) {
        Json note = clustered
                ? Json.object().put("node", nodeId).put("arrival", arrival).build()
                : null;
        return broker.publish(room.scope(), target, new Action.Emit(event, note));
    }
}
