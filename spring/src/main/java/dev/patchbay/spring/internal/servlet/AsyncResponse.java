package dev.patchbay.spring.internal.servlet;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A response that a loop writes without blocking. The container reuses a response for another client once it has
 * ended, so every use of it and its end take the same lock.
 */
final class AsyncResponse implements Pipe, WriteListener, AsyncListener {
    private static final Logger LOG = LoggerFactory.getLogger(AsyncResponse.class);

    private interface Step {
        boolean run() throws IOException;
    }

    private final AsyncContext context;
    private final HttpServletResponse response;
    private final ServletOutputStream output;
    private final @Nullable Runnable cutOff;
    private final boolean writesMayBlock;
    private final BlockingWrites blockingWrites = new BlockingWrites();
    private final CompletableFuture<Void> released = new CompletableFuture<>();
    private final CompletableFuture<Void> gone = new CompletableFuture<>();
    private volatile Runnable onDrained = () -> {};
    private volatile boolean ended;
    private boolean streaming;
    private boolean unflushed;

    /** Called on the container's thread. */
    AsyncResponse(AsyncContext context) throws IOException {
        this.context = context;
        this.response = (HttpServletResponse) context.getResponse();
        this.output = response.getOutputStream();
        this.cutOff = CutOffValve.of(context.getRequest());
        this.writesMayBlock = context.getRequest().getProtocol().startsWith("HTTP/2");
        context.setTimeout(0);
        context.addListener(this);
        output.setWriteListener(this);
    }

    /** Completes when the application's filters have returned, and so no longer touch the headers. */
    CompletionStage<Void> released() {
        return released;
    }

    /**
     * Sets the head, and returns the pipe for the body. A response that is not streamed is never flushed, so that the
     * container can give a short one its length.
     */
    Pipe begin(int status, Headers headers, boolean streamed) {
        streaming = streamed;
        unflushed = streamed;
        attempt(() -> {
            response.setStatus(status);
            headers.copyTo(response);
            return true;
        });
        return writesMayBlock ? new OffLoopPipe(this, this::onContainerThread) : this;
    }

    @Override
    public void whenDrained(Runnable action) {
        onDrained = action;
    }

    @Override
    public void write(byte[] bytes) {
        unflushed = streaming;
        attemptWrite(() -> {
            output.write(bytes);
            return true;
        });
    }

    @Override
    public boolean flush() {
        return attemptWrite(() -> {
            if (!output.isReady()) {
                return false;
            }
            if (!unflushed) {
                return true;
            }
            unflushed = false;
            output.flush();
            return output.isReady();
        });
    }

    @Override
    public void finish() {
        if (end()) {
            complete();
        }
    }

    @Override
    public void abort() {
        blockingWrites.breakOff();
        if (cutOff == null) {
            finish();
            return;
        }
        attempt(() -> {
            cutOff.run();
            return end();
        });
    }

    @Override
    public CompletionStage<Void> gone() {
        return gone;
    }

    @Override
    public void onWritePossible() {
        released.complete(null);
        onDrained.run();
    }

    @Override
    public void onError(Throwable cause) {
        end();
    }

    /** Completing here keeps the container from rendering an error page for a client that has gone. */
    @Override
    public void onError(AsyncEvent event) {
        end();
        complete();
    }

    @Override
    public void onComplete(AsyncEvent event) {
        end();
    }

    @Override
    public void onTimeout(AsyncEvent event) {}

    @Override
    public void onStartAsync(AsyncEvent event) {}

    /** Returns whether this call ended it. */
    private boolean end() {
        // Tomcat holds a lock of its own in onComplete, so that must not wait for this one without need.
        if (ended) {
            return false;
        }
        synchronized (this) {
            ended = true;
        }
        released.complete(null);
        return gone.complete(null);
    }

    private void onContainerThread(Runnable job) {
        try {
            context.start(job);
        } catch (IllegalStateException over) {
            LOG.debug("A response had ended before its next write", over);
        }
    }

    private void complete() {
        try {
            context.complete();
        } catch (IllegalStateException over) {
            LOG.debug("The container had ended a response first", over);
        }
    }

    private synchronized boolean attemptWrite(Step step) {
        if (!writesMayBlock) {
            return attempt(step);
        }
        if (!blockingWrites.enter()) {
            return false;
        }
        try {
            return attempt(step);
        } finally {
            blockingWrites.leave();
        }
    }

    private synchronized boolean attempt(Step step) {
        try {
            return !ended && step.run();
        } catch (IOException | IllegalStateException broken) {
            // The container goes on to report the error, and the response is completed there.
            LOG.debug("A response broke off: {}", broken.toString());
            end();
            return false;
        }
    }
}
