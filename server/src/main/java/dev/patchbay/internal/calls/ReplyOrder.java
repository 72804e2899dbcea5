package dev.patchbay.internal.calls;

import dev.patchbay.internal.errors.Failures;
import dev.patchbay.internal.model.Failure;
import java.util.ArrayDeque;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a client's answers behind what its handlers have handed to the broker. A reply thus says that the handler's
 * joins and emits have taken effect, and fails if they have not. Owned by the client's loop.
 */
final class ReplyOrder {
    /** Something that waits its turn, and learns of a failure ahead of it. */
    interface Step {
        void run(@Nullable Failure ahead);
    }

    private static final class Hold {
        private boolean done;
        private @Nullable Failure failure;
    }

    private final Caller caller;
    private final Failures failures;

    /** Holds and steps. The calls behind the steps stay counted against the inbound limit, which bounds both. */
    private final ArrayDeque<Object> queue = new ArrayDeque<>(4);

    ReplyOrder(Caller caller, Failures failures) {
        this.caller = caller;
        this.failures = failures;
    }

    boolean isEmpty() {
        return queue.isEmpty();
    }

    /** Holds what follows until the stage has ended, and the jobs that were queued on the loop by then have run. */
    void hold(CompletionStage<Void> stage) {
        Hold hold = new Hold();
        queue.add(hold);
        stage.whenCompleteAsync(
                (none, thrown) -> {
                    hold.done = true;
                    if (thrown != null) {
                        hold.failure = failures.of(thrown, "the broker");
                    }
                    drain(false);
                },
                caller.loop());
    }

    void pass(Step step) {
        queue.add(step);
        drain(false);
    }

    /** Lets everything through, because the client is about to be disconnected. */
    void release() {
        drain(true);
    }

    private void drain(boolean all) {
        Failure failure = null;
        while (!queue.isEmpty()) {
            if (queue.peek() instanceof Hold hold && !hold.done && !all) {
                hold.failure = failure == null ? hold.failure : failure;
                return;
            }
            Object next = queue.remove();
            if (next instanceof Hold hold) {
                failure = failure == null ? hold.failure : failure;
            } else {
                ((Step) next).run(failure);
                failure = null;
            }
        }
        if (failure != null) {
            caller.report(failure);
        }
    }
}
