package dev.patchbay;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * A choice of a namespace's clients. Immutable and thread-safe: each narrowing gives a new one.
 *
 * <p>The first {@code to…} narrows from everyone to those it names, and further ones add to those. A client that is
 * named twice is reached once. One thread's emits, joins, leaves and disconnects reach each client in order.
 */
public interface Audience {
    /** The clients in any of these rooms. A client's id names its own room. With no room, nobody. */
    Audience to(String... rooms);

    /** The client with this id, and never a room of that name. */
    Audience toClient(String id);

    /** Every client of this user. */
    Audience toUser(String userId);

    /** Leaves out the clients in any of these rooms. A client's id names its own room. */
    Audience except(String... rooms);

    /** Leaves out every client of this user. */
    Audience exceptUser(String userId);

    /** Leaves out the clients of other nodes. With recovery it serves only to list, ask and emit as volatile. */
    Audience local();

    /** Makes emits volatile: a client that is behind with its reading, or away, misses them. */
    Audience asVolatile();

    /**
     * Sends an event. The arguments are turned into JSON before this returns, and {@code byte[]} and
     * {@code ByteBuffer} values travel as binary where the dialect can. A thread that emits faster than the event loops
     * deliver is made to wait.
     *
     * @return completes when the broker has the event, which says nothing of who has read it
     */
    CompletionStage<Void> emit(String event, @Nullable Object... arguments);

    /** Sends an event, and gathers the acknowledgements until all are there or the time is up. */
    CompletableFuture<Answers> ask(Duration timeout, String event, @Nullable Object... arguments);

    /** Lists the clients, in the order they connected. */
    CompletableFuture<Roster> clients();

    /** Puts the clients in a room. One that is in too many rooms is left out, and is told. */
    CompletionStage<Void> join(String room);

    /** Takes the clients out of a room. */
    CompletionStage<Void> leave(String room);

    /** Disconnects the clients. */
    CompletionStage<Void> disconnect();

    /**
     * What came back from {@link #ask}.
     *
     * @param byClient the answers, by client id
     * @param unanswered the ids of the clients that were too slow, left, or cannot answer
     * @param partial whether a node did not report, so that its clients are in neither
     */
    record Answers(Map<String, Arguments> byClient, Set<String> unanswered, boolean partial) {}

    /**
     * What came back from {@link #clients}.
     *
     * @param partial whether a node did not report, so that its clients are missing
     */
    record Roster(List<ClientInfo> clients, boolean partial) {}
}
