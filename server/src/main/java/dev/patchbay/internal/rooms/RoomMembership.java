package dev.patchbay.internal.rooms;

import static java.util.Objects.requireNonNull;

import dev.patchbay.internal.broker.Broker;
import dev.patchbay.internal.loop.Futures;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.model.Scope;
import dev.patchbay.internal.model.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Puts one client into its loop's rooms and takes it out, and has the broker route those rooms here. Loop-owned. */
public final class RoomMembership<R extends Recipient> {
    private final R client;
    private final Broker broker;
    private final Scope scope;
    private final ClientRooms<R> seats = new ClientRooms<>();

    /** The seats that every client has: among everyone, and among its user's clients. */
    private List<RoomIndex.Seat<R>> ownSeats = List.of();

    /** Null before {@link #enter} and after {@link #exit}. */
    private @Nullable RoomIndex<R> index;

    public RoomMembership(R client, Broker broker, Scope scope) {
        this.client = client;
        this.broker = broker;
        this.scope = scope;
    }

    /** Any thread. */
    public ClientRooms<R> rooms() {
        return seats;
    }

    /** Runs a step on the loop once other nodes can reach the client, so that its greeting can be acted on at once. */
    public void whenReachable(String userId, Loop loop, Runnable step) {
        List<String> keys = Target.ownKeys(client.id(), userId);
        List<CompletableFuture<Void>> awaited = new ArrayList<>();
        for (String key : keys) {
            CompletionStage<Void> route = broker.listen(scope, key);
            if (route != Futures.DONE) {
                awaited.add(route.toCompletableFuture());
            }
        }
        Runnable reached = () -> {
            Loop.runGuarded(step);
            keys.forEach(key -> broker.unlisten(scope, key));
        };
        if (awaited.isEmpty()) {
            reached.run();
        } else {
            Futures.all(awaited).thenRunAsync(reached, loop::run);
        }
    }

    public void enter(LoopRooms<R> loopRooms, String userId) {
        RoomIndex<R> entered = loopRooms.open(scope.namespace());
        index = entered;
        entered.add(client);
        RoomIndex.Seat<R> amongEveryone = entered.seat(client, Target.EVERYONE_KEY);
        ownSeats = userId.isEmpty()
                ? List.of(amongEveryone)
                : List.of(amongEveryone, entered.seat(client, Target.userKey(userId)));
        Target.ownKeys(client.id(), userId).forEach(key -> broker.listen(scope, key));
    }

    /** Gives up every seat. The names stay, for the disconnect hook. */
    public void exit(LoopRooms<R> loopRooms) {
        RoomIndex<R> left = requireNonNull(index);
        index = null;
        Consumer<RoomIndex.Seat<R>> giveUp = seat -> {
            left.unseat(seat);
            broker.unlisten(scope, seat.key());
        };
        ownSeats.forEach(giveUp);
        seats.forEach(giveUp);
        left.remove(client);
        broker.unlisten(scope, client.id());
        loopRooms.closeIfEmpty(scope.namespace());
    }

    public boolean isIn(String room) {
        return seats.find(room) != null;
    }

    public int count() {
        return seats.size();
    }

    /** Joins a room that the client is not in. The stage completes when other nodes' actions for it will come. */
    public CompletionStage<Void> join(String room) {
        seats.add(requireNonNull(index).seat(client, room));
        return broker.listen(scope, room);
    }

    /** Returns whether the client was in the room. */
    public boolean leave(String room) {
        RoomIndex.Seat<R> seat = seats.find(room);
        if (seat == null) {
            return false;
        }
        seats.remove(seat);
        requireNonNull(index).unseat(seat);
        broker.unlisten(scope, room);
        return true;
    }

    /** The rooms as the loop has them. */
    public List<String> joined() {
        return seats.seated();
    }

    /** The offset up to which every action for this client has been applied. */
    public long position() {
        return requireNonNull(index).position();
    }

    public void advance(long offset) {
        if (index != null) {
            index.advance(offset);
        }
    }
}
