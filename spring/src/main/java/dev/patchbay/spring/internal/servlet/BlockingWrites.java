package dev.patchbay.spring.internal.servlet;

import org.jspecify.annotations.Nullable;

/**
 * Lets one response's blocked write be broken off. Tomcat's HTTP/2 may sleep in a write until its time-out, even after
 * the client has gone, and wakes only for an interrupt. Thread-safe.
 */
final class BlockingWrites {
    private @Nullable Thread writer;
    private boolean brokenOff;

    /** Returns whether this thread may write. If so, it must call {@link #leave} afterwards. */
    synchronized boolean enter() {
        if (!brokenOff) {
            writer = Thread.currentThread();
        }
        return !brokenOff;
    }

    synchronized void leave() {
        writer = null;
        if (brokenOff) {
            // The interrupt was meant for the write, and not for the thread's next job.
            Thread.interrupted();
        }
    }

    synchronized void breakOff() {
        brokenOff = true;
        if (writer != null) {
            writer.interrupt();
        }
    }
}
