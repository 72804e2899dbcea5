package dev.patchbay.client;

import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import tools.jackson.core.type.TypeReference;

/** A call that is being put together. It is sent once, by one thread. */
public interface Call {
    /** How long to wait for the reply, time in the offline queue included. Each sign of progress starts it again. */
    Call timeout(Duration timeout);

    /** Sends an object beside the arguments, such as paging, which the handler finds in {@code call.options()}. */
    Call options(Object options);

    /** Listens to a task's progress. Calls over SSE get none. */
    <P> Call onProgress(Class<P> type, Consumer<P> listener);

    /** Lets cancellation reach the server over Socket.IO, as {@link #onProgress} does. Elsewhere it always does. */
    Call cancellable();

    /** Sends the call again if its link drops, under a random key by which the server runs it only once. */
    default Call idempotent() {
        return idempotent(UUID.randomUUID().toString());
    }

    /** The same with a key of your own, which also covers retries that you make yourself. */
    Call idempotent(String key);

    /** On sock-rpc: addresses another module, which is a namespace or an upstream service. */
    Call module(String name);

    /** On sock-rpc: streams these bytes to the task's input. The stream is read on another thread, and left open. */
    Call upload(InputStream source);

    /** On sock-rpc: streams the task's output here. The reply comes after the last byte. The stream is left open. */
    Call download(OutputStream sink);

    /** Sends the call. Cancelling the returned future, like a time-out, cancels the task on the server. */
    <T> CompletableFuture<T> send(Class<T> result);

    /** Sends the call, and binds its reply to a generic type. */
    <T> CompletableFuture<T> send(TypeReference<T> result);
}
