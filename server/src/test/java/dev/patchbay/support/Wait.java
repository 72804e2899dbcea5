package dev.patchbay.support;

import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

/** Waits for what another thread will do. The time limit only ends a test that has already failed. */
public final class Wait {
    public static final Duration PATIENCE = Duration.ofSeconds(20);

    private Wait() {}

    public static <T> T until(Callable<T> value, Predicate<T> condition) {
        return await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(5))
                .atMost(PATIENCE)
                .until(value, condition);
    }

    public static <T> void untilEqual(Callable<T> value, T expected) {
        until(value, actual -> Objects.equals(actual, expected));
    }

    public static <T> T result(CompletionStage<T> stage) {
        return stage.toCompletableFuture()
                .copy()
                .orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS)
                .join();
    }

    public static <T> T next(BlockingQueue<T> queue) {
        return until(queue::poll, Objects::nonNull);
    }
}
