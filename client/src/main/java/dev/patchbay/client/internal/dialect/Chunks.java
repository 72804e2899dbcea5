package dev.patchbay.client.internal.dialect;

import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.function.Consumer;

/** Hands a response's body to a reader piece by piece, and asks for more only when the reader has returned. */
final class Chunks implements HttpResponse.BodySubscriber<Void> {
    private final Executor executor;
    private final Consumer<byte[]> reader;
    private final CompletableFuture<Flow.Subscription> subscription = new CompletableFuture<>();
    private final CompletableFuture<Void> ended = new CompletableFuture<>();

    Chunks(Executor executor, Consumer<byte[]> reader) {
        this.executor = executor;
        this.reader = reader;
    }

    /** Hangs up, now or as soon as the body begins. */
    void cancel() {
        subscription.thenAccept(Flow.Subscription::cancel);
    }

    @Override
    public void onSubscribe(Flow.Subscription started) {
        subscription.complete(started);
        started.request(1);
    }

    @Override
    public void onNext(List<ByteBuffer> buffers) {
        byte[] chunk = new byte[buffers.stream().mapToInt(ByteBuffer::remaining).sum()];
        buffers.forEach(ByteBuffer.wrap(chunk)::put);
        executor.execute(() -> {
            try {
                reader.accept(chunk);
                subscription.join().request(1);
            } catch (RuntimeException thrown) {
                ended.completeExceptionally(thrown);
                cancel();
            }
        });
    }

    @Override
    public void onError(Throwable thrown) {
        ended.completeExceptionally(thrown);
    }

    @Override
    public void onComplete() {
        ended.complete(null);
    }

    @Override
    public CompletionStage<Void> getBody() {
        return ended;
    }
}
