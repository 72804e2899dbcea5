package dev.patchbay.internal.loop;

import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/**
 * Runs jobs that may block on as few threads as will do. Thread-safe.
 *
 * <p>A plain pool wakes a thread for each job, which costs more than most handlers. Here a hand-over wakes one thread,
 * however many jobs it brings, and that works through the queue. While jobs are slow, it calls another thread before
 * each. While they are quick, a lookout does so if the queue stands still, as it does when a job blocks by surprise.
 */
public final class WorkerPool implements JobRunner {
    /** A job that takes longer than this is worth a thread of its own. */
    private static final long SLOW_NANOS = 100_000;

    /** One slow job may only have lost its core for a moment. */
    private static final int SLOW_JOBS_TO_SPREAD = 2;

    private static final long LOOKOUT_NANOS = 1_000_000;

    private final Executor threads;

    /** The lookout must run even if all the other threads are taken. */
    private final Executor lookoutThread;

    private final int maxThreads;
    private final Queue<Runnable> jobs = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean threadOnItsWay = new AtomicBoolean();
    private final AtomicBoolean hasLookout = new AtomicBoolean();
    private final AtomicInteger working = new AtomicInteger();
    private final Set<Thread> busy = ConcurrentHashMap.newKeySet();
    private final Runnable recruit = this::recruit;

    /** Only a hint, so its updates may race. */
    private volatile int slowJobsInARow;

    /** Whether a job has waited behind another since the lookout last looked. */
    private volatile boolean wasQueued;

    WorkerPool(Executor threads, int maxThreads) {
        this(threads, threads, maxThreads);
    }

    WorkerPool(Executor threads, Executor lookoutThread, int maxThreads) {
        this.lookoutThread = lookoutThread;
        this.threads = threads;
        this.maxThreads = maxThreads;
    }

    @Override
    public void execute(Runnable job) {
        jobs.add(job);
        recruit();
    }

    @Override
    public void executeAfterTurn(Loop loop, Runnable job) {
        jobs.add(job);
        loop.afterTurn(recruit);
    }

    /** Whether every job has ended, or is parked until something else happens. For tests, which cannot otherwise know. */
    boolean isAtRest() {
        return jobs.isEmpty()
                && working.get()
                        == busy.stream()
                                .filter(thread -> thread.getState() == Thread.State.WAITING)
                                .count();
    }

    boolean isIdle() {
        return jobs.isEmpty() && working.get() == 0;
    }

    private void recruit() {
        while (!threadOnItsWay.get() && !jobs.isEmpty() && working.get() < maxThreads) {
            if (!threadOnItsWay.compareAndSet(false, true)) {
                return;
            }
            // Only the holder of the flag adds to the count, so this second look is final.
            if (working.get() < maxThreads) {
                working.incrementAndGet();
                if (!start(threads, this::work)) {
                    working.decrementAndGet();
                    threadOnItsWay.set(false);
                    // It tries again for as long as jobs wait.
                    postLookout();
                }
                return;
            }
            threadOnItsWay.set(false);
        }
    }

    private void work() {
        threadOnItsWay.set(false);
        busy.add(Thread.currentThread());
        try {
            long began = System.nanoTime();
            for (Runnable job = jobs.poll(); job != null; job = jobs.poll()) {
                coverForThisThread();
                JobRunner.runLogged(job);
                long ended = System.nanoTime();
                countJob(ended - began > SLOW_NANOS);
                began = ended;
            }
        } finally {
            busy.remove(Thread.currentThread());
            working.decrementAndGet();
            recruit();
        }
    }

    /** Sees to it that the waiting jobs are taken even if this thread's next one never returns. */
    private void coverForThisThread() {
        if (slowJobsInARow == SLOW_JOBS_TO_SPREAD) {
            recruit();
        } else if (!jobs.isEmpty()) {
            wasQueued = true;
            postLookout();
        }
    }

    private void countJob(boolean slow) {
        slowJobsInARow = slow ? Math.min(slowJobsInARow + 1, SLOW_JOBS_TO_SPREAD) : 0;
    }

    private void postLookout() {
        if (!hasLookout.get() && hasLookout.compareAndSet(false, true) && !start(lookoutThread, this::lookOut)) {
            hasLookout.set(false);
        }
    }

    /** Stays from one batch to the next, so that a batch need not wake it. */
    private void lookOut() {
        while (isLookoutNeeded() && !Thread.currentThread().isInterrupted()) {
            wasQueued = false;
            Runnable first = jobs.peek();
            LockSupport.parkNanos(LOOKOUT_NANOS);
            if (first != null && first.equals(jobs.peek())) {
                countJob(true);
                recruit();
            }
        }
        hasLookout.set(false);
        // A thread may have counted on this lookout since its last look.
        if (isLookoutNeeded()) {
            postLookout();
        }
    }

    /** With every thread taken there is nobody to call, and the first that is free looks for itself. */
    private boolean isLookoutNeeded() {
        return wasQueued || (!jobs.isEmpty() && working.get() < maxThreads);
    }

    /** Returns false if there is no thread to be had. */
    private static boolean start(Executor executor, Runnable duty) {
        try {
            executor.execute(duty);
            return true;
        } catch (RejectedExecutionException none) {
            return false;
        }
    }
}
