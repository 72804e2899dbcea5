package dev.patchbay.spring.internal.servlet;

import dev.patchbay.internal.transport.RequestBody;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletRequest;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Gathers a request's body as it arrives, on the container's threads. */
final class BodyReader implements ReadListener {
    /** Hears of the body, on the container's thread. It hears nothing more if the client goes. */
    interface Listener {
        /** So many more bytes have come, and what is held is now this. */
        void onPart(int bytes, long footprint);

        /** The body is null if it is over the limit. */
        void onBody(byte @Nullable [] body);
    }

    private final ServletInputStream input;
    private final int maxBytes;
    private final Listener listener;

    /** Null once the body is whole or not wanted. Guarded by this. */
    private @Nullable RequestBody received = new RequestBody();

    BodyReader(ServletRequest request, int maxBytes, Listener listener) throws IOException {
        this.input = request.getInputStream();
        this.maxBytes = maxBytes;
        this.listener = listener;
    }

    void start(long contentLength) {
        if (contentLength > maxBytes) {
            listener.onBody(null);
        } else {
            input.setReadListener(this);
        }
    }

    /** Drops what has come. Any thread. */
    synchronized void abandon() {
        received = null;
    }

    @Override
    public void onDataAvailable() throws IOException {
        byte[] piece = new byte[8192];
        boolean wanted = true;
        while (wanted && !input.isFinished() && input.isReady()) {
            wanted = take(piece, Math.max(0, input.read(piece)));
        }
    }

    @Override
    public synchronized void onAllDataRead() {
        if (received != null) {
            listener.onBody(received.join());
            received = null;
        }
    }

    /** The response hears of the same error, and ends the request. */
    @Override
    public void onError(Throwable cause) {}

    /** Returns whether more is wanted. */
    private synchronized boolean take(byte[] piece, int count) {
        if (received == null) {
            return false;
        } else if (count > maxBytes - received.size()) {
            received = null;
            listener.onBody(null);
            return false;
        }
        received.add(Arrays.copyOf(piece, count));
        if (!input.isFinished()) {
            listener.onPart(count, received.footprint());
        }
        return true;
    }
}
