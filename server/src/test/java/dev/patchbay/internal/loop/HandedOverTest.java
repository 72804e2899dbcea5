package dev.patchbay.internal.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchbay.support.Wait;
import java.io.IOException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;

/** The pool here never runs anything, as one whose threads all wait. */
class HandedOverTest {
    private final CompletableFuture<Integer> source = new CompletableFuture<>();
    private final CompletableFuture<Integer> handedOver = HandedOver.from(source, job -> {});

    @Test
    void aThreadThatWaitsNeedsNoOther() {
        CompletableFuture<String> chained = handedOver.thenApply(
                value -> value + " on " + Thread.currentThread().getName());
        CompletableFuture<String> waiting =
                CompletableFuture.supplyAsync(chained::join, job -> new Thread(job, "waiter").start());

        source.complete(7);

        assertThat(Wait.result(waiting)).isEqualTo("7 on waiter");
    }

    @Test
    void aWaitEndsWithATimeOutACancellationOrTheSourcesFailure() {
        assertThatThrownBy(() -> handedOver.get(1, TimeUnit.MILLISECONDS)).isInstanceOf(TimeoutException.class);
        CompletableFuture<Integer> cancelled = handedOver.copy();
        cancelled.cancel(false);
        assertThatThrownBy(cancelled::join).isInstanceOf(CancellationException.class);

        source.completeExceptionally(new IOException("gone"));

        assertThatThrownBy(handedOver::get).hasCauseInstanceOf(IOException.class);
    }
}
