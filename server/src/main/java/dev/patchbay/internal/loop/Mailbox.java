package dev.patchbay.internal.loop;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs jobs off the loop, one at a time and in order. Whoever adds jobs bounds their number. */
public final class Mailbox {
    /** After so many jobs in a row the mailbox goes to the back of the pool's queue, so that others get a turn. */
    private static final int JOBS_PER_TURN = 64;

    private final JobRunner workers;

    /** Null while nothing runs, so that an idle client holds no queue. Guarded by this. */
    private @Nullable ArrayDeque<Runnable> jobs;

    public Mailbox(JobRunner workers) {
        this.workers = workers;
    }

    /** A mailbox that takes jobs, and runs none until {@link #resume}. */
    public static Mailbox paused(JobRunner workers) {
        Mailbox mailbox = new Mailbox(workers);
        mailbox.jobs = new ArrayDeque<>(4);
        return mailbox;
    }

    /** Once, for a mailbox that was made {@link #paused}. */
    public void resume() {
        start();
    }

    /** Adds a job from a loop. The worker is woken after the loop's turn, to find all that the turn has read. */
    public void add(Loop loop, Runnable job) {
        if (enqueue(job)) {
            workers.executeAfterTurn(loop, this::drain);
        }
    }

    /** Adds a job from any thread. */
    public void add(Runnable job) {
        if (enqueue(job)) {
            start();
        }
    }

    /** Takes out the jobs of a type that have not begun. */
    public synchronized <T> List<T> remove(Class<T> type) {
        List<T> removed = new ArrayList<>();
        if (jobs != null) {
            jobs.removeIf(job -> type.isInstance(job) && removed.add(type.cast(job)));
        }
        return removed;
    }

    private synchronized boolean enqueue(Runnable job) {
        ArrayDeque<Runnable> queue = jobs == null ? new ArrayDeque<>(4) : jobs;
        boolean wasIdle = jobs == null;
        queue.add(job);
        jobs = queue;
        return wasIdle;
    }

    private synchronized @Nullable Runnable take() {
        Runnable job = requireNonNull(jobs).poll();
        if (job == null) {
            jobs = null;
        }
        return job;
    }

    private void start() {
        workers.execute(this::drain);
    }

    private void drain() {
        for (int done = 0; done < JOBS_PER_TURN; done++) {
            Runnable job = take();
            if (job == null) {
                return;
            }
            JobRunner.runLogged(job);
        }
        start();
    }
}
