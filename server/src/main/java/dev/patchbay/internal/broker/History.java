package dev.patchbay.internal.broker;

import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Scope;
import dev.patchbay.internal.model.Target;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The sessions of namespaces with recovery, and the actions that they may have missed. Thread-safe, and never blocks.
 *
 * <p>In such a namespace the broker gives every action an offset, and passes them to {@link LocalNode#applyInOrder} in
 * that order. Each {@code inOrder} callback runs at its operation's place in the same order, and must only queue a job
 * on a loop. So whatever came before a claim is for {@link #read} to give, and whatever comes after is delivered live:
 * there is no moment between the two, and nothing to merge.
 *
 * <p>Actions are found by the keys of {@link Target#routes}, so neither a claim nor a read pays for other clients'.
 */
public interface History {
    /** A page ends with the event that takes it past either of these. */
    int PAGE_BYTES = 64 << 10;

    int PAGE_EVENTS = 256;

    /** One kept action. */
    record Entry(long offset, Target target, Action action) {}

    /**
     * What lies between a session's last checkpoint and the offset {@code top}, apart from the events themselves.
     *
     * @param changes the joins, leaves and disconnects under its keys, and under the rooms that those join, in order
     * @param floor an offset after which its keys have lost no event. A history drops its oldest first, so a room that one
     *     of the changes joins has lost nothing since
     * @param nothing whether it is known that nothing at all happened under its keys, so that no page need be read
     */
    record Missed(List<Entry> changes, long floor, long top, boolean nothing) {
        public Missed(List<Entry> changes, long floor, long top) {
            this(changes, floor, top, false);
        }
    }

    /**
     * The answer to a claim.
     *
     * @param formerOwner empty if the session was gone
     * @param missed null if the session, or one of its changes, is gone
     */
    record Claim(String formerOwner, @Nullable Missed missed) {}

    /**
     * All the events under some keys up to an offset, in order. Each has its offset, and is shared with other readers.
     * There may be other entries among them.
     */
    record Page(List<Entry> entries, long through) {}

    CompletableFuture<Optional<StoredSession>> load(Scope scope, String key);

    /** Stores a new session, which begins at the offset that the callback gets. */
    CompletionStage<Void> open(Scope scope, StoredSession session, Duration lifetime, LongConsumer inOrder);

    /** Gives a session to its new owner, and sends {@link Action.Replace} to any client that still has it. */
    CompletionStage<Void> claim(Scope scope, StoredSession session, Duration lifetime, Consumer<Claim> inOrder);

    /**
     * The first page of the events under some keys, after one offset and up to another. Empty if one of them may have
     * been dropped.
     */
    CompletableFuture<Optional<Page>> read(Scope scope, List<String> keys, long after, long through);

    /**
     * Stores a session, unless another owner has claimed it. The callback gets the latest offset.
     *
     * @param revive whether to store it also if it has expired
     */
    CompletionStage<Void> save(
            Scope scope, StoredSession session, Duration lifetime, boolean revive, LongConsumer inOrder);

    /** Removes a session, unless another owner has claimed it. */
    void end(Scope scope, StoredSession session);
}
