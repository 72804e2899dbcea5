package dev.patchbay.internal.transport;

import static java.util.Objects.requireNonNull;

import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.loop.Timer;
import dev.patchbay.internal.wire.Frame;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * The messages that wait for one connection. They are shared frames, not copies, and leave in one write after the
 * loop's turn. Owned by the connection's loop.
 */
public final class Outbox implements Runnable {
    /** With this much waiting, a write is worth its cost without waiting for the turn to end. */
    private static final int EARLY_FLUSH_BYTES = 64 * 1024;

    /** How long a closing connection has to read what it was sent. */
    private static final int LINGER_MILLIS = 10_000;

    private final Loop loop;
    private final int maxBytes;
    private final Runnable onOverflow;
    private final ArrayDeque<Frame> queue = new ArrayDeque<>(2);
    private Sink sink;
    private long bytes;
    /** How much of what waits is a replay, which the history bounds and this limit does not. */
    private long exempt;

    private boolean replaying;
    private boolean flushScheduled;
    private boolean accepting = true;
    private @Nullable Closure closure;
    private @Nullable Timer linger;

    /** {@code onOverflow} closes the connection. It runs as a job of its own, never inside a broadcast. */
    public Outbox(Loop loop, Sink sink, int maxBytes, Runnable onOverflow) {
        this.loop = loop;
        this.sink = sink;
        this.maxBytes = maxBytes;
        this.onOverflow = onOverflow;
    }

    public void send(Frame message) {
        if (!accepting || !makeRoom(message)) {
            return;
        }
        queue.add(message);
        bytes += message.weight();
        exempt += replaying ? message.weight() : 0;
        if (bytes >= EARLY_FLUSH_BYTES) {
            flush();
        }
        if (!flushScheduled) {
            flushScheduled = true;
            loop.afterTurn(this);
        }
    }

    /** Sends a replay. A client that was closed for being behind has, by then, missed more than the limit. */
    public void withoutLimit(Runnable replay) {
        replaying = true;
        try {
            replay.run();
        } finally {
            replaying = false;
        }
    }

    /** The flush after the loop's turn. */
    @Override
    public void run() {
        flushScheduled = false;
        flush();
    }

    /** Writes as much as the sink takes. */
    public void flush() {
        while (!queue.isEmpty() && sink.isWritable()) {
            sink.write(this);
        }
        if (closure != null && queue.isEmpty()) {
            finishClosing();
        }
    }

    /** The next message, for the sink. */
    public @Nullable Frame poll() {
        Frame message = queue.poll();
        if (message != null) {
            bytes -= message.weight();
            exempt = Math.max(0, exempt - message.weight());
        }
        return message;
    }

    /** The weight of what waits, which is never less than its length on the wire. */
    public long bytes() {
        return bytes;
    }

    /** Sends what waits, and all that follows, another way. */
    public void switchTo(Sink next) {
        sink = next;
        flush();
    }

    /** Takes no more, and closes the sink once what waits is written. */
    public void close(Closure why) {
        accepting = false;
        closure = why;
        flush();
        if (closure != null && linger == null) {
            linger = loop.after(LINGER_MILLIS, () -> abort(why));
        }
    }

    /** Writes what the sink takes now, drops the rest, and closes the sink. */
    public void abort(Closure why) {
        accepting = false;
        closure = null;
        flush();
        clear();
        closure = why;
        finishClosing();
    }

    /** A message always fits an empty outbox, so that one large reply is not taken for a slow reader. */
    private boolean makeRoom(Frame message) {
        if (queue.isEmpty() || replaying) {
            return true;
        }
        if (message.isDroppable()) {
            return bytes + message.weight() <= maxBytes / 4;
        }
        if (bytes - exempt + message.weight() <= maxBytes) {
            return true;
        }
        queue.removeIf(Frame::isDroppable);
        bytes = queue.stream().mapToLong(Frame::weight).sum();
        if (queue.isEmpty() || bytes - exempt + message.weight() <= maxBytes) {
            return true;
        }
        // Nothing may follow a dropped message, or the client would see a hole and no sign of it.
        accepting = false;
        clear();
        loop.execute(onOverflow);
        return false;
    }

    private void clear() {
        queue.clear();
        bytes = 0;
    }

    private void finishClosing() {
        Closure why = requireNonNull(closure);
        closure = null;
        if (linger != null) {
            linger.cancel();
        }
        sink.close(why);
    }
}
