package dev.patchbay.client.internal.link;

import static java.util.Objects.requireNonNull;

import dev.patchbay.client.ClientException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A future that a loop completes. It and its dependents refuse to be awaited on that loop, which would stall it. */
public final class Promise<T> extends CompletableFuture<T> {
    private final Loop loop;
    private volatile @Nullable Future<?> deadline;

    public Promise(Loop loop) {
        this.loop = loop;
    }

    /** Fails the promise unless it completes in time. It replaces any earlier deadline. */
    public void expireAfter(Duration timeout, Supplier<ClientException> failure) {
        Future<?> earlier = deadline;
        deadline = Loop.deadline(timeout, () -> completeExceptionally(failure.get()));
        if (earlier == null) {
            whenComplete((value, thrown) -> requireNonNull(deadline).cancel(false));
        } else {
            earlier.cancel(false);
        }
    }

    /** Like {@code thenApply}, but cancelling the result cancels this promise, and failures are not wrapped. */
    public <R> Promise<R> map(Function<T, R> convert) {
        Promise<R> result = new Promise<>(loop);
        result.follow(thenApply(convert));
        result.whenComplete((value, thrown) -> {
            if (result.isCancelled()) {
                cancel(false);
            }
        });
        return result;
    }

    /** Completes as another future does. */
    public void follow(CompletionStage<T> source) {
        source.whenComplete((value, thrown) -> {
            if (thrown == null) {
                complete(value);
            } else {
                completeExceptionally(Failures.unwrap(thrown));
            }
        });
    }

    @Override
    public <U> CompletableFuture<U> newIncompleteFuture() {
        return new Promise<>(loop);
    }

    @Override
    public T join() {
        requireOtherThread();
        return super.join();
    }

    @Override
    public T get() throws InterruptedException, ExecutionException {
        requireOtherThread();
        return super.get();
    }

    @Override
    public T get(long timeout, TimeUnit unit) throws InterruptedException, ExecutionException, TimeoutException {
        requireOtherThread();
        return super.get(timeout, unit);
    }

    private void requireOtherThread() {
        if (!isDone() && loop.isCurrent()) {
            throw new IllegalStateException("a listener cannot wait for its own connection, which reads nothing"
                    + " meanwhile: chain with thenAccept(), or wait on another thread");
        }
    }
}
