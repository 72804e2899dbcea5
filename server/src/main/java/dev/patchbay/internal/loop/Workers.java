package dev.patchbay.internal.loop;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The threads that run the application's code: virtual threads where the JDK has them, and else three pools. They are
 * apart so that long tasks cannot starve handlers, and a handler that waits for a future cannot starve its completion.
 *
 * @param handlers its queue holds at most one job for each client and each open HTTP request
 * @param tasks refuses a job when all its threads are busy
 * @param callbacks completes the futures that the application holds
 */
public record Workers(ExecutorService handlers, ExecutorService tasks, ExecutorService callbacks) {
    private static final int HANDLER_THREADS = 200;
    private static final int TASK_THREADS = 1_000;
    private static final int CALLBACK_THREADS = 32;
    private static final int IDLE_SECONDS = 30;

    public static Workers create() {
        if (Runtime.version().feature() >= 21) {
            ExecutorService virtual = virtualThreads();
            return new Workers(virtual, virtual, virtual);
        }
        ExecutorService tasks = new ThreadPoolExecutor(
                0, TASK_THREADS, IDLE_SECONDS, TimeUnit.SECONDS, new SynchronousQueue<>(), named("task"));
        return new Workers(pool("handler", HANDLER_THREADS), tasks, pool("callback", CALLBACK_THREADS));
    }

    /** A future that the application may block on or chain blocking work to, because no loop completes it. */
    public <T> CompletableFuture<T> offLoop(CompletableFuture<T> onLoop) {
        CompletableFuture<T> handedOver = new CompletableFuture<>();
        onLoop.whenComplete((value, failure) -> {
            Runnable complete = failure == null
                    ? () -> handedOver.complete(value)
                    : () -> handedOver.completeExceptionally(Futures.cause(failure));
            try {
                callbacks.execute(complete);
            } catch (RejectedExecutionException stopped) {
                complete.run();
            }
        });
        return handedOver;
    }

    /** Interrupts what is still running, and waits a moment for the threads to end. */
    public void stop() {
        handlers.shutdownNow();
        tasks.shutdownNow();
        callbacks.shutdown();
        try {
            for (ExecutorService pool : List.of(handlers, tasks, callbacks)) {
                pool.awaitTermination(1, TimeUnit.SECONDS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static ExecutorService pool(String name, int threads) {
        ThreadPoolExecutor pool = new ThreadPoolExecutor(
                threads, threads, IDLE_SECONDS, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), named(name));
        pool.allowCoreThreadTimeOut(true);
        return pool;
    }

    private static ThreadFactory named(String name) {
        AtomicInteger count = new AtomicInteger();
        return job -> {
            Thread thread = new Thread(job, "patchbay-" + name + "-" + count.incrementAndGet());
            thread.setDaemon(true);
            return thread;
        };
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
