package dev.patchbay.internal.loop;

import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The threads that run the application's code: virtual threads where the JDK has them, and else a bounded number.
 * Handlers, tasks and callbacks each have a share of their own, so that long tasks cannot starve handlers, and a
 * handler that waits for a future cannot starve its completion.
 */
public final class Workers {
    private static final boolean VIRTUAL = Runtime.version().feature() >= 21;

    /** Only callbacks that block take more than a few. */
    private static final int CALLBACK_THREADS = VIRTUAL ? Integer.MAX_VALUE : 2_000;

    /** One connection gets at most this part of the threads for handlers, and at most so many. */
    private static final int SHARES = 16;

    /** This part of the threads for tasks is kept for connections that have no other task. */
    private static final int RESERVED_PART = 5;

    private static final int LARGEST_SHARE = 64;
    private static final int PARKED_MILLIS = 20;

    /**
     * How many handlers and tasks may run at once, and where.
     *
     * @param executor the application's own, or null
     */
    public record Sizes(int handlers, int tasks, @Nullable Executor executor) {
        public static final Sizes DEFAULT =
                new Sizes(VIRTUAL ? Integer.MAX_VALUE : 200, VIRTUAL ? 125_000 : 1_250, null);
    }

    private final ExecutorService ownThreads = VIRTUAL ? virtualThreads() : platformThreads();
    private final WorkerPool callbacks = new WorkerPool(ownThreads, CALLBACK_THREADS);
    private final Sizes sizes;
    private final Executor threads;
    private final WorkerPool handlers;
    private final Semaphore taskThreads;

    /** The threads of the application's executor that are at work for this server. Guarded by itself. */
    private final Set<Thread> borrowed = new HashSet<>();

    public Workers(Sizes sizes) {
        Executor given = sizes.executor;
        this.sizes = sizes;
        this.threads = given == null ? ownThreads : job -> borrowThread(given, job);
        this.handlers = new WorkerPool(threads, ownThreads, sizes.handlers);
        this.taskThreads = new Semaphore(sizes.tasks);
    }

    /** Its queue holds at most a few jobs for each connection, and one for each open HTTP request. */
    public WorkerPool handlers() {
        return handlers;
    }

    /** How many threads one connection's handlers and hooks may take at once. */
    public int handlersPerConnection() {
        return Math.max(2, Math.min(sizes.handlers / SHARES, LARGEST_SHARE));
    }

    /** The same for its tasks, unless one client alone is allowed more. */
    public int tasksPerConnection() {
        return sizes.tasks / SHARES;
    }

    /** For completing the application's futures, and for its cancellation actions. */
    public Executor callbacks() {
        return callbacks;
    }

    /** Whether no handler or callback has anything to do now. A parked one may just have been woken, hence the pause. */
    public boolean isAtRest() {
        if (!callbacks.isAtRest() || !handlers.isAtRest()) {
            return false;
        }
        if (handlers.isIdle() && callbacks.isIdle()) {
            return true;
        }
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(PARKED_MILLIS));
        return callbacks.isAtRest() && handlers.isAtRest();
    }

    /** Gives a task a thread of its own, or returns false if there is none for it. */
    public boolean startTask(Runnable task, boolean onlyOneOfItsConnection) {
        int reserved = onlyOneOfItsConnection ? 0 : sizes.tasks / RESERVED_PART;
        if (taskThreads.availablePermits() <= reserved || !taskThreads.tryAcquire()) {
            return false;
        }
        try {
            threads.execute(() -> {
                JobRunner.runLogged(task);
                taskThreads.release();
            });
            return true;
        } catch (RejectedExecutionException none) {
            taskThreads.release();
            return false;
        }
    }

    /** A future that the application may block on or chain blocking work to, because no loop completes it. */
    public <T> CompletableFuture<T> offLoop(CompletableFuture<T> onLoop) {
        if (ownThreads.isShutdown()) {
            return CompletableFuture.failedFuture(new IllegalStateException("the server is closed"));
        }
        return HandedOver.from(onLoop, callbacks);
    }

    /** The same for a stage that is mostly complete already, and then costs nothing. */
    public CompletionStage<Void> offLoopUnlessDone(CompletionStage<Void> stage) {
        return stage == Futures.DONE ? stage : offLoop(stage.toCompletableFuture());
    }

    public boolean isStopped() {
        return ownThreads.isShutdown();
    }

    /** Interrupts what is still running, and waits a moment for the threads to end. */
    public void stop() {
        ownThreads.shutdownNow();
        synchronized (borrowed) {
            borrowed.forEach(Thread::interrupt);
        }
        try {
            ownThreads.awaitTermination(1, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** An executor that is full may run a job on the thread that brings it. That is often a loop, so it counts as a no. */
    private void borrowThread(Executor given, Runnable job) {
        if (ownThreads.isShutdown()) {
            throw new RejectedExecutionException("the server is closed");
        }
        AtomicReference<@Nullable Thread> bringing = new AtomicReference<>(Thread.currentThread());
        given.execute(() -> {
            if (Thread.currentThread().equals(bringing.get())) {
                throw new RejectedExecutionException("the executor has no thread to give");
            }
            runBorrowed(job);
        });
        bringing.set(null);
    }

    private void runBorrowed(Runnable job) {
        synchronized (borrowed) {
            borrowed.add(Thread.currentThread());
        }
        try {
            job.run();
        } finally {
            synchronized (borrowed) {
                borrowed.remove(Thread.currentThread());
            }
        }
    }

    /** No thread inherits thread-locals: the one that starts it may be running another client's handler. */
    private static ExecutorService platformThreads() {
        AtomicInteger count = new AtomicInteger();
        return Executors.newCachedThreadPool(job -> {
            Thread thread = new Thread(null, job, "patchbay-worker-" + count.incrementAndGet(), 0, false);
            thread.setDaemon(true);
            return thread;
        });
    }

    private static ExecutorService virtualThreads() {
        try {
            // By name, because the code is compiled for Java 17.
            Class<?> builderType = Class.forName("java.lang.Thread$Builder");
            Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
            builderType
                    .getMethod("inheritInheritableThreadLocals", boolean.class)
                    .invoke(builder, false);
            return (ExecutorService) Executors.class
                    .getMethod("newThreadPerTaskExecutor", ThreadFactory.class)
                    .invoke(null, builderType.getMethod("factory").invoke(builder));
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("this JDK claims virtual threads, but has none", e);
        }
    }
}
