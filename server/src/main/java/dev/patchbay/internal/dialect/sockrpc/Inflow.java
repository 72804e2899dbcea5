package dev.patchbay.internal.dialect.sockrpc;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.util.Objects;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.IntConsumer;

/** The bytes that a client uploads: the loop offers them, and a task reads them. It holds one window at most. */
final class Inflow extends InputStream {
    private final int window;
    private final IntConsumer grantCredit;
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition changed = lock.newCondition();

    /** A ring, made when the first data comes. Guarded by the lock, as all below is. */
    private byte[] ring = {};

    private int first;
    private int held;

    /** Read, and not yet given back as credit. */
    private int consumed;

    private boolean ended;
    private boolean aborted;

    Inflow(int window, IntConsumer grantCredit) {
        this.window = window;
        this.grantCredit = grantCredit;
    }

    /** Takes the bytes from an index on, or returns false if the client had no right to send them. */
    boolean offer(byte[] frame, int from) {
        int length = frame.length - from;
        lock.lock();
        try {
            if (ended || length > window - held - consumed) {
                return false;
            }
            if (ring.length == 0) {
                ring = new byte[window];
            }
            int next = (first + held) % window;
            int beforeWrap = Math.min(length, window - next);
            System.arraycopy(frame, from, ring, next, beforeWrap);
            System.arraycopy(frame, from + beforeWrap, ring, 0, length - beforeWrap);
            held += length;
            changed.signalAll();
            return true;
        } finally {
            lock.unlock();
        }
    }

    void end() {
        signal(() -> ended = true);
    }

    /** Makes reading fail, so that half an upload is never taken for a whole one. */
    void abort() {
        signal(() -> aborted = true);
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, target.length);
        lock.lock();
        try {
            while (length > 0 && held == 0 && !ended && !aborted) {
                changed.await();
            }
            if (aborted) {
                throw new IOException("the byte session has ended");
            }
            return length == 0 ? 0 : held == 0 ? -1 : take(target, offset, length);
        } catch (InterruptedException cancelled) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("the task was cancelled");
        } finally {
            lock.unlock();
        }
    }

    private int take(byte[] target, int offset, int length) {
        int count = Math.min(length, Math.min(held, window - first));
        System.arraycopy(ring, first, target, offset, count);
        first = (first + count) % window;
        held -= count;
        consumed += count;
        if (consumed >= window / 4) {
            grantCredit.accept(consumed);
            consumed = 0;
        }
        return count;
    }

    private void signal(Runnable change) {
        lock.lock();
        try {
            change.run();
            changed.signalAll();
        } finally {
            lock.unlock();
        }
    }
}
