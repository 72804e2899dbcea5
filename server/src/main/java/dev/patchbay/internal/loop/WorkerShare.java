package dev.patchbay.internal.loop;

import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** A part of a pool: no more than so many of its jobs run at once, and the others wait their turn. Thread-safe. */
public final class WorkerShare implements JobRunner {
    private final JobRunner pool;

    /** Whoever adds jobs bounds their number. Guarded by this, as the count is. */
    private final Queue<Runnable> waiting = new ArrayDeque<>(0);

    private int free;

    public WorkerShare(JobRunner pool, int threads) {
        this.pool = pool;
        this.free = threads;
    }

    @Override
    public void execute(Runnable job) {
        if (takeThreadOrQueue(job)) {
            pool.execute(() -> run(job));
        }
    }

    @Override
    public void executeAfterTurn(Loop loop, Runnable job) {
        if (takeThreadOrQueue(job)) {
            pool.executeAfterTurn(loop, () -> run(job));
        }
    }

    private void run(Runnable job) {
        JobRunner.runLogged(job);
        Runnable next = passThreadOn();
        if (next != null) {
            pool.execute(() -> run(next));
        }
    }

    private synchronized boolean takeThreadOrQueue(Runnable job) {
        if (free == 0) {
            waiting.add(job);
            return false;
        }
        free--;
        return true;
    }

    private synchronized @Nullable Runnable passThreadOn() {
        Runnable next = waiting.poll();
        free += next == null ? 1 : 0;
        return next;
    }
}
