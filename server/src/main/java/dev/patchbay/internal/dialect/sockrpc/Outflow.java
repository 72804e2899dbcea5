package dev.patchbay.internal.dialect.sockrpc;

import dev.patchbay.internal.loop.Loop;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.util.Objects;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;

/** The bytes that a task writes to its caller. Writing waits for credit, and small writes share a frame. */
final class Outflow extends OutputStream {
    private final int window;
    private final Loop loop;
    private final Consumer<byte[]> send;
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition changed = lock.newCondition();

    /** Written, and not yet taken by the loop. Guarded by the lock, as all below is. */
    private final ByteArrayOutputStream unsent = new ByteArrayOutputStream(0);

    private int credit;
    private boolean finished;

    /** {@code send} is called on the loop. */
    Outflow(int window, Loop loop, Consumer<byte[]> send) {
        this.window = window;
        this.loop = loop;
        this.send = send;
        this.credit = window;
    }

    /** Credit never exceeds the window, whatever a client grants. On the loop. */
    void grant(int more) {
        change(() -> credit = (int) Math.min(window, (long) credit + more));
    }

    /** Sends what is left, and makes further writing fail. On the loop. */
    void finish() {
        change(() -> finished = true);
        drain();
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] source, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, source.length);
        lock.lock();
        try {
            for (int written = 0; written < length; ) {
                while (credit == 0 && !finished) {
                    changed.await();
                }
                if (finished) {
                    throw new IOException("the byte session has ended");
                }
                if (unsent.size() == 0) {
                    loop.execute(this::drain);
                }
                int count = Math.min(length - written, credit);
                unsent.write(source, offset + written, count);
                credit -= count;
                written += count;
            }
        } catch (InterruptedException cancelled) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("the task was cancelled");
        } finally {
            lock.unlock();
        }
    }

    private void drain() {
        change(() -> {
            if (unsent.size() > 0) {
                send.accept(unsent.toByteArray());
                unsent.reset();
            }
        });
    }

    private void change(Runnable change) {
        lock.lock();
        try {
            change.run();
            changed.signalAll();
        } finally {
            lock.unlock();
        }
    }
}
