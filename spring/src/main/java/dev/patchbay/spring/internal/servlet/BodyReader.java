package dev.patchbay.spring.internal.servlet;

import dev.patchbay.internal.wire.ByteWriter;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletRequest;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Gathers a request's body as it arrives, on the container's threads. */
final class BodyReader implements ReadListener {
    private final ServletInputStream input;
    private final int maxBytes;
    private final ByteWriter received = new ByteWriter(0);
    private final CompletableFuture<byte @Nullable []> body = new CompletableFuture<>();

    private BodyReader(ServletInputStream input, int maxBytes) {
        this.input = input;
        this.maxBytes = maxBytes;
    }

    /** The body, or null if it is over the limit. It does not complete if the client goes first. */
    static CompletableFuture<byte @Nullable []> read(ServletRequest request, int maxBytes) throws IOException {
        BodyReader reader = new BodyReader(request.getInputStream(), maxBytes);
        if (request.getContentLengthLong() > maxBytes) {
            reader.body.complete(null);
        } else {
            reader.input.setReadListener(reader);
        }
        return reader.body;
    }

    @Override
    public void onDataAvailable() throws IOException {
        byte[] piece = new byte[8192];
        while (!body.isDone() && !input.isFinished() && input.isReady()) {
            int count = Math.max(0, input.read(piece));
            if (count > maxBytes - received.size()) {
                body.complete(null);
            } else {
                received.put(piece, 0, count);
            }
        }
    }

    @Override
    public void onAllDataRead() {
        body.complete(received.toByteArray());
    }

    /** The response hears of the same error, and ends the request. */
    @Override
    public void onError(Throwable cause) {}
}
