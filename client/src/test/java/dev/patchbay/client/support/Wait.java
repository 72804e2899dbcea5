package dev.patchbay.client.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.patchbay.client.ClientException;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Waits for what another thread will do. The time limit only ends a test that has already failed. */
public final class Wait {
    private static final long PATIENCE_SECONDS = 20;

    private Wait() {}

    public static <T> T result(CompletableFuture<T> future) {
        return future.copy().orTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS).join();
    }

    public static ClientException failure(CompletableFuture<?> future) {
        Throwable thrown = result(future.handle((value, failure) -> failure));
        assertThat(thrown).isInstanceOf(ClientException.class);
        return (ClientException) thrown;
    }

    public static <T> void untilEqual(Callable<T> value, T expected) {
        await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(2))
                .atMost(Duration.ofSeconds(PATIENCE_SECONDS))
                .untilAsserted(() -> assertThat(value.call()).isEqualTo(expected));
    }
}
