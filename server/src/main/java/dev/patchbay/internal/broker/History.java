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

/**
 * The sessions of namespaces with recovery, and the actions that they may have missed. Thread-safe, and never blocks.
 *
 * <p>In such a namespace the broker gives every action an offset, and passes them to {@link LocalNode#applyInOrder} in
 * that order. Each {@code inOrder} callback runs at its operation's place in the same order, and must only queue a job
 * on a loop. So whatever came before a claim is in its answer, and whatever comes after is delivered live: there is no
 * moment between the two, and nothing to hold back or merge.
 */
public interface History {
    /** One kept action. */
    record Entry(long offset, Target target, Action action) {}

    /** The entries that may concern a session, in order, and the offset up to which there are no others. */
    record Missed(List<Entry> entries, long top) {}

    CompletableFuture<Optional<StoredSession>> load(Scope scope, String key);

    /** Stores a new session, which begins at the offset that the callback gets. */
    CompletionStage<Void> open(Scope scope, StoredSession session, Duration lifetime, LongConsumer inOrder);

    /**
     * Gives a session to its new owner, and sends {@link Action.Replace} to any client that still has it. The callback
     * gets what followed the last checkpoint, or nothing if the session or some of that is gone.
     */
    CompletionStage<Void> claim(
            Scope scope, StoredSession session, Duration lifetime, Consumer<Optional<Missed>> inOrder);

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
