package dev.patchbay.internal.calls;

import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Whether a call's result is still wanted, and what to do when it is not. */
final class Cancellation {
    private static final Logger LOG = LoggerFactory.getLogger(Cancellation.class);

    /** Whether the caller has had its answer. Owned by the loop. */
    private boolean settled;

    private volatile boolean cancelled;

    /** Guarded by this, as {@link #thread} is. */
    private List<Runnable> actions = List.of();

    private @Nullable Thread thread;

    boolean isCancelled() {
        return cancelled;
    }

    boolean isSettled() {
        return settled;
    }

    /** Claims the right to answer. On the loop. */
    boolean settle() {
        boolean first = !settled;
        settled = true;
        return first;
    }

    /** Cancels, unless the call is answered, and returns whether it did. On the loop. */
    boolean cancel(Executor forActions) {
        if (!settle()) {
            return false;
        }
        synchronized (this) {
            cancelled = true;
            if (thread != null) {
                thread.interrupt();
            }
            actions.forEach(action -> forActions.execute(() -> runLogged(action)));
        }
        return true;
    }

    void onCancel(Runnable action) {
        synchronized (this) {
            if (!cancelled) {
                actions = Stream.concat(actions.stream(), Stream.of(action)).toList();
                return;
            }
        }
        runLogged(action);
    }

    /** Runs work on this thread, which a cancellation interrupts meanwhile and never afterwards. */
    @Nullable
    Object interruptibly(Supplier<@Nullable Object> work) {
        setThread(Thread.currentThread());
        try {
            return work.get();
        } finally {
            setThread(null);
            Thread.interrupted();
        }
    }

    private synchronized void setThread(@Nullable Thread running) {
        thread = running;
    }

    private static void runLogged(Runnable action) {
        try {
            action.run();
        } catch (Throwable e) {
            LOG.error("An onCancel action failed", e);
        }
    }
}
