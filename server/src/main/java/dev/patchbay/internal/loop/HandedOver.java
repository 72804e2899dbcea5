package dev.patchbay.internal.loop;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * A future that follows one which a loop or a broker completes, but on a thread that may run the application's code. A
 * thread that waits for it, or for a stage made from it, completes it itself if no other has. So waiting needs no second
 * thread, and cannot deadlock a pool.
 */
final class HandedOver<T> extends CompletableFuture<T> {
    private final CompletableFuture<?> source;

    /** Completes the first future of this one's chain from the source. Running it again does nothing. */
    private Runnable handOver;

    private HandedOver(CompletableFuture<?> source, Runnable handOver) {
        this.source = source;
        this.handOver = handOver;
    }

    static <T> CompletableFuture<T> from(CompletableFuture<T> source, Executor threads) {
        HandedOver<T> first = new HandedOver<>(source, () -> {});
        first.handOver = () -> source.whenComplete((value, failure) -> {
            if (failure == null) {
                first.complete(value);
            } else {
                first.completeExceptionally(Futures.cause(failure));
            }
        });
        source.whenComplete((value, failure) -> threads.execute(first.handOver));
        return first;
    }

    @Override
    public <U> CompletableFuture<U> newIncompleteFuture() {
        return new HandedOver<>(source, handOver);
    }

    @Override
    public T join() {
        if (!isDone()) {
            sourceOrThis().join();
            handOverIfDue();
        }
        return super.join();
    }

    @Override
    public T get() throws InterruptedException, ExecutionException {
        if (!isDone()) {
            sourceOrThis().get();
            handOverIfDue();
        }
        return super.get();
    }

    @Override
    public T get(long timeout, TimeUnit unit) throws InterruptedException, ExecutionException, TimeoutException {
        long start = System.nanoTime();
        if (!isDone()) {
            sourceOrThis().get(timeout, unit);
            handOverIfDue();
        }
        return super.get(unit.toNanos(timeout) - (System.nanoTime() - start), TimeUnit.NANOSECONDS);
    }

    private CompletableFuture<?> sourceOrThis() {
        return CompletableFuture.anyOf(source, this).handle((value, failure) -> true);
    }

    private void handOverIfDue() {
        if (source.isDone()) {
            handOver.run();
        }
    }
}
