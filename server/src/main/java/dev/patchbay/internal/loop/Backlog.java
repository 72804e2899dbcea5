package dev.patchbay.internal.loop;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Bounds the bytes that other threads have queued for the loops. Thread-safe. */
public final class Backlog {
    private static final long MAX_BYTES =
            Math.min(16 << 20, Runtime.getRuntime().maxMemory() / 16);

    /** Roughly what a queued job costs beside its payload. */
    private static final int JOB_BYTES = 192;

    private final List<Loop> loops;
    private final AtomicLong bytes = new AtomicLong();
    private volatile boolean stopped;

    public Backlog(List<Loop> loops) {
        this.loops = loops;
    }

    /** The loop whose thread this is, or null. */
    public @Nullable Loop currentLoop() {
        for (int i = 0; i < loops.size(); i++) {
            if (loops.get(i).isCurrent()) {
                return loops.get(i);
            }
        }
        return null;
    }

    /** Queues a job, and counts it until it has run. */
    public void post(Loop loop, int size, Runnable job) {
        loop.execute(counted(size, job));
    }

    /** The same, and cheaper where {@code from} is the current loop. */
    public void post(@Nullable Loop from, Loop to, int size, Runnable job) {
        if (from == null || from == to) {
            post(to, size, job);
        } else {
            from.passTo(to, counted(size, job));
        }
    }

    /** Runs a job now if this is the loop's thread, and posts it if not. */
    public void run(Loop loop, int size, Runnable job) {
        if (loop.isCurrent()) {
            job.run();
        } else {
            post(loop, size, job);
        }
    }

    public boolean isFull() {
        return bytes.get() > MAX_BYTES && !stopped;
    }

    /** Polls, so that the loops need not signal on the path that every message takes. */
    public void awaitRoom(BooleanSupplier alsoWhile) {
        while ((isFull() || alsoWhile.getAsBoolean()) && !Thread.currentThread().isInterrupted()) {
            LockSupport.parkNanos(500_000);
        }
    }

    public void stopWaiting() {
        stopped = true;
    }

    private Runnable counted(int size, Runnable job) {
        long weight = (long) size + JOB_BYTES;
        bytes.addAndGet(weight);
        return () -> {
            bytes.addAndGet(-weight);
            job.run();
        };
    }
}
