package dev.patchbay.internal.loop;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/**
 * The threads that run the application's code: virtual threads where the JDK has them, and else a bounded number.
 * Handlers, tasks and callbacks each have a share of their own, so that long tasks cannot starve handlers, and a
 * handler that waits for a future cannot starve its completion.
 */
public final class Workers {
    private static final boolean VIRTUAL = Runtime.version().feature() >= 21;
    private static final int HANDLER_THREADS = VIRTUAL ? Integer.MAX_VALUE : 200;
    private static final int TASK_THREADS = VIRTUAL ? 100_000 : 1_000;
    private static final int CALLBACK_THREADS = VIRTUAL ? Integer.MAX_VALUE : 32;

    private static final int PARKED_MILLIS = 20;

    private final ExecutorService threads = VIRTUAL ? virtualThreads() : platformThreads();
    private final WorkerPool handlers = new WorkerPool(threads, HANDLER_THREADS);
    private final WorkerPool callbacks = new WorkerPool(threads, CALLBACK_THREADS);
    private final Semaphore taskThreads = new Semaphore(TASK_THREADS);

    /** Its queue holds at most one job for each client and each open HTTP request. */
    public WorkerPool handlers() {
        return handlers;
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

    /** Gives a task a thread of its own, or returns false if there is none. */
    public boolean startTask(Runnable task) {
        if (threads.isShutdown() || !taskThreads.tryAcquire()) {
            return false;
        }
        threads.execute(() -> {
            try {
                task.run();
            } finally {
                taskThreads.release();
            }
        });
        return true;
    }

    /** A future that the application may block on or chain blocking work to, because no loop completes it. */
    public <T> CompletableFuture<T> offLoop(CompletableFuture<T> onLoop) {
        if (threads.isShutdown()) {
            return CompletableFuture.failedFuture(new IllegalStateException("the server is closed"));
        }
        CompletableFuture<T> handedOver = new CompletableFuture<>();
        onLoop.whenComplete((value, failure) -> callbacks.execute(
                failure == null
                        ? () -> handedOver.complete(value)
                        : () -> handedOver.completeExceptionally(Futures.cause(failure))));
        return handedOver;
    }

    /** The same for a stage that is mostly complete already, and then costs nothing. */
    public CompletionStage<Void> offLoopUnlessDone(CompletionStage<Void> stage) {
        return stage == Futures.DONE ? stage : offLoop(stage.toCompletableFuture());
    }

    /** Interrupts what is still running, and waits a moment for the threads to end. */
    public void stop() {
        threads.shutdownNow();
        try {
            threads.awaitTermination(1, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static ExecutorService platformThreads() {
        AtomicInteger count = new AtomicInteger();
        return Executors.newCachedThreadPool(job -> {
            Thread thread = new Thread(job, "patchbay-worker-" + count.incrementAndGet());
            thread.setDaemon(true);
            return thread;
        });
    }

    private static ExecutorService virtualThreads() {
        try {
            // By name, because the code is compiled for Java 17.
            return (ExecutorService)
                    Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("this JDK claims virtual threads, but has none", e);
        }
    }
}
