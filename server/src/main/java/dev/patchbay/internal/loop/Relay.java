package dev.patchbay.internal.loop;

import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Runs jobs that may block on as few threads as will do. Thread-safe.
 *
 * <p>A plain pool wakes a thread for each job, which costs more than most handlers. Here one thread works through the
 * queue, and before each job sees to it that one more thread is on its way if others wait. So no job waits behind one
 * that blocks, and a batch of quick ones takes two wake-ups.
 */
final class Relay implements Executor {
    private final Executor threads;
    private final int maxThreads;
    private final Queue<Runnable> jobs = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean threadOnItsWay = new AtomicBoolean();
    private final AtomicInteger working = new AtomicInteger();
    private final Set<Thread> busy = ConcurrentHashMap.newKeySet();

    Relay(Executor threads, int maxThreads) {
        this.threads = threads;
        this.maxThreads = maxThreads;
    }

    @Override
    public void execute(Runnable job) {
        jobs.add(job);
        recruit();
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
                start();
                return;
            }
            threadOnItsWay.set(false);
        }
    }

    private void start() {
        try {
            threads.execute(this::work);
        } catch (RejectedExecutionException stopped) {
            working.decrementAndGet();
            threadOnItsWay.set(false);
        }
    }

    private void work() {
        threadOnItsWay.set(false);
        busy.add(Thread.currentThread());
        try {
            for (Runnable job = jobs.poll(); job != null; job = jobs.poll()) {
                recruit();
                Loop.runGuarded(job);
                Thread.interrupted();
            }
        } finally {
            busy.remove(Thread.currentThread());
            working.decrementAndGet();
            recruit();
        }
    }
}
