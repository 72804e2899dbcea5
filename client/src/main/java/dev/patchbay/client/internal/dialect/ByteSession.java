package dev.patchbay.client.internal.dialect;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.patchbay.client.ClientException;
import dev.patchbay.client.internal.link.Attempt;
import dev.patchbay.client.internal.link.Failures;
import dev.patchbay.client.internal.link.Loop;
import dev.patchbay.client.internal.link.Message;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.WireException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;

/**
 * The two streams of a sock-rpc call. Credit bounds what is held in each direction. Owned by the loop, which leaves
 * the reading and writing of users' streams to workers, one piece at a time.
 */
final class ByteSession {
    private static final int CHUNK_BYTES = 32 << 10;

    private final Message call;
    private final Attempt attempt;
    private final SockRpcLink link;

    private long ownCredit;
    private long serversCredit;
    private boolean isReading;
    private CompletableFuture<Void> lastWrite = CompletableFuture.completedFuture(null);

    ByteSession(SockRpcLink link, Message call, long window) {
        this.call = call;
        this.attempt = link.attempt;
        this.link = link;
        this.ownCredit = window;
        this.serversCredit = window;
    }

    /** Sends the next piece, if there is credit for one. */
    void upload() {
        if (isReading || ownCredit <= 0 || call.outcome.isDone()) {
            return;
        }
        isReading = true;
        InputStream source = requireNonNullElse(call.upload, InputStream.nullInputStream());
        byte[] chunk = new byte[(int) Math.min(ownCredit, CHUNK_BYTES)];
        onWorker(() -> source.read(chunk)).thenAcceptAsync(length -> onRead(chunk, length), attempt);
    }

    void onCredit(long bytes) {
        ownCredit += bytes;
        call.restartClock();
        upload();
    }

    void onData(byte[] data) {
        serversCredit -= data.length;
        if (serversCredit < 0) {
            throw new WireException("the server sent more data than it had credit for");
        }
        OutputStream sink = requireNonNullElse(call.download, OutputStream.nullOutputStream());
        lastWrite = lastWrite
                .thenCompose(previous -> onWorker(() -> {
                    if (!call.outcome.isDone()) {
                        sink.write(data);
                    }
                    return data.length;
                }))
                .thenAcceptAsync(this::onWritten, attempt);
    }

    /** Replies once the last byte has reached the sink. */
    void finish(Json response) {
        lastWrite.thenRunAsync(() -> call.reply(response), attempt);
    }

    private void onRead(byte[] chunk, int length) {
        if (call.outcome.isDone()) {
            return;
        } else if (length < 0) {
            // It stays marked as reading, so that later credit starts nothing.
            link.write(link.frame(SockRpcFrame.BYTES_END, call.id).build());
            return;
        }
        byte[] id = Long.toString(call.id).getBytes(UTF_8);
        ByteBuffer frame = ByteBuffer.allocate(1 + id.length + length);
        link.writeBinary(
                frame.put((byte) id.length).put(id).put(chunk, 0, length).flip());
        ownCredit -= length;
        isReading = false;
        call.restartClock();
        upload();
    }

    private void onWritten(int length) {
        if (length > 0 && !call.outcome.isDone()) {
            serversCredit += length;
            call.restartClock();
            Json credit = Json.object().put("credit", length).build();
            link.write(link.frame(SockRpcFrame.STATUS, call.id)
                    .put("payload", credit)
                    .build());
        }
    }

    /** If the job fails, so does the call. */
    private CompletableFuture<Integer> onWorker(Callable<Integer> job) {
        CompletableFuture<Integer> result = new CompletableFuture<>();
        Loop.WORKERS.execute(() -> {
            try {
                result.complete(job.call());
            } catch (Exception thrown) {
                call.giveUp(Failures.typed(thrown, ClientException.Kind.CALLBACK, "a stream of the call failed"));
            }
        });
        return result;
    }
}
