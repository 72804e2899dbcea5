package dev.patchbay.internal.loop;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;

/** What {@link CompletableFuture} lacks. */
public final class Futures {
    /** Already complete, and shared. */
    public static final CompletionStage<Void> DONE = CompletableFuture.allOf();

    private Futures() {}

    /** The exception inside the wrappers that futures put around it. */
    public static Throwable cause(Throwable thrown) {
        boolean wrapper = thrown instanceof CompletionException || thrown instanceof ExecutionException;
        return wrapper && thrown.getCause() != null ? cause(thrown.getCause()) : thrown;
    }

    /** The results in order, once all are there. */
    public static <T> CompletableFuture<List<T>> all(List<CompletableFuture<T>> futures) {
        return CompletableFuture.allOf(futures.toArray(CompletableFuture<?>[]::new))
                .thenApply(done -> futures.stream().map(CompletableFuture::join).toList());
    }
}
