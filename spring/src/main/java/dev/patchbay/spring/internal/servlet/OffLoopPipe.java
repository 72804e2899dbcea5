package dev.patchbay.spring.internal.servlet;

import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Works a pipe from other threads, one step at a time. Tomcat's HTTP/2 blocks even a non-blocking write while the
 * socket is full, and that must not hold up a loop's other connections.
 */
final class OffLoopPipe implements Pipe {
    private final Pipe pipe;
    private final Executor threads;
    private Runnable onDrained = () -> {};

    /** All of these are guarded by this, which is never held during a write. */
    private byte @Nullable [] waiting;

    private boolean hasRoom;
    private boolean stepping;
    private boolean stepAgain;

    OffLoopPipe(Pipe pipe, Executor threads) {
        this.pipe = pipe;
        this.threads = threads;
    }

    @Override
    public void whenDrained(Runnable action) {
        onDrained = action;
        pipe.whenDrained(this::stepSoon);
        stepSoon();
    }

    @Override
    public void write(byte[] bytes) {
        synchronized (this) {
            waiting = bytes;
            hasRoom = false;
        }
        stepSoon();
    }

    @Override
    public synchronized boolean flush() {
        return hasRoom;
    }

    @Override
    public void finish() {
        pipe.finish();
    }

    @Override
    public void abort() {
        threads.execute(pipe::abort);
    }

    @Override
    public CompletionStage<Void> gone() {
        return pipe.gone();
    }

    private void stepSoon() {
        synchronized (this) {
            stepAgain = stepping;
            if (stepping) {
                return;
            }
            stepping = true;
        }
        threads.execute(this::step);
    }

    private void step() {
        boolean room = pipe.flush();
        byte[] bytes = room ? take() : null;
        if (bytes != null) {
            pipe.write(bytes);
            room = pipe.flush();
        }
        boolean again;
        synchronized (this) {
            hasRoom = room && waiting == null;
            stepping = false;
            again = stepAgain;
        }
        if (again) {
            stepSoon();
        }
        onDrained.run();
    }

    private synchronized byte @Nullable [] take() {
        byte[] bytes = waiting;
        waiting = null;
        return bytes;
    }
}
