package dev.patchbay.internal.transport;

import static java.util.Objects.requireNonNull;

import dev.patchbay.internal.limits.FairPace;
import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.loop.Timer;
import dev.patchbay.internal.wire.Frame;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The messages that wait for one connection. They are shared frames, not copies, and leave in one write after the
 * loop's turn. Owned by the connection's loop.
 */
public final class Outbox implements Runnable, Reservation.Source {
    /** With this much waiting, a write is worth its cost without waiting for the turn to end. */
    private static final int EARLY_FLUSH_BYTES = 64 * 1024;

    /** A turn may serve thousands of connections. Once it has made this much output, far less waits for its end. */
    private static final int TURN_BYTES = 2 << 20;

    private static final int EARLIEST_FLUSH_BYTES = 1024;

    /** How long a closing connection may go without reading what it was sent. */
    private static final int LINGER_MILLIS = 10_000;

    /** A connection has a reservation for each namespace in which it resumes. */
    private static final int MAX_PLACES = 256;

    private final Loop loop;
    private final int maxBytes;
    private final @Nullable Outboxes node;
    private final Consumer<Limit> onOverflow;
    private final ArrayDeque<Frame> queue = new ArrayDeque<>(2);
    private Sink sink;
    private long bytes;

    /** How much of what waits was put before a reservation, whose owner bounds it. */
    private long exempt;

    /** The open reservations, in order, or null. The queue has the marker of each. */
    private @Nullable ArrayDeque<Place> places;

    /** Gathers what is sent while a reservation is being filled. */
    private @Nullable List<Frame> piece;

    private long sentSinceHeartbeat;
    private boolean flushScheduled;
    private boolean accepting = true;
    private @Nullable Closure closure;
    private @Nullable Timer linger;

    /** Null unless the last flush left something waiting. */
    private @Nullable StalledOutput stalled;

    /** Null unless the sink may still be writing it. */
    private @Nullable Frame lastTaken;

    Outbox(Loop loop, Sink sink, int maxBytes, @Nullable Outboxes node, Consumer<Limit> onOverflow) {
        this.loop = loop;
        this.sink = sink;
        this.maxBytes = maxBytes;
        this.node = node;
        this.onOverflow = onOverflow;
    }

    /** An outbox for an owner that sends only when the sink is writable, and so bounds it itself. */
    public static Outbox paced(Loop loop, Sink sink) {
        return new Outbox(loop, sink, Integer.MAX_VALUE, null, limit -> {});
    }

    public void send(Frame message) {
        if (piece != null) {
            piece.add(message);
            return;
        }
        if (!accepting || !makeRoom(message)) {
            return;
        }
        queue.add(message);
        bytes += message.weight();
        boolean turnIsFull = message.isQueuedFirst() && loop.holdForTurn(message.weight()) > TURN_BYTES;
        if (bytes >= (turnIsFull ? EARLIEST_FLUSH_BYTES : EARLY_FLUSH_BYTES)) {
            flush();
        }
        scheduleFlush();
    }

    /**
     * Sends a heartbeat ahead of what waits for a slow reader. Returns how much longer than usual its answer may take,
     * because of what the connection was sent in the given time before it.
     */
    public long sendHeartbeat(Frame message, long sinceLastMillis) {
        long extra = FairPace.toReachHeartbeat(sentSinceHeartbeat, sinceLastMillis);
        sentSinceHeartbeat = 0;
        if (places == null && stalled == null) {
            send(message);
        } else if (accepting) {
            putFirst(message);
            flush();
        }
        return extra;
    }

    @Override
    public Reservation reserve(Runnable onReady) {
        Place place = new Place(onReady);
        if (places != null && places.size() >= MAX_PLACES) {
            overflow(Limit.OUTBOUND_BYTES);
        }
        if (accepting) {
            places = places == null ? new ArrayDeque<>(1) : places;
            places.add(place);
            queue.add(place.marker);
            scheduleFlush();
        }
        return place;
    }

    /** The flush after the loop's turn. */
    @Override
    public void run() {
        flushScheduled = false;
        flush();
    }

    /** Writes as much as the sink takes. */
    public void flush() {
        long before = bytes;
        while (peek() != null && sink.isWritable()) {
            sink.write(this);
        }
        if (places != null && peek() == null && sink.isWritable()) {
            places.getFirst().ready();
        }
        if (linger != null && closure != null && bytes < before) {
            linger.setAt(loop.now() + LINGER_MILLIS);
        }
        if (closure != null && queue.isEmpty()) {
            finishClosing();
            return;
        }
        if (!sink.isHolding()) {
            lastTaken = null;
        }
        if (queue.isEmpty() && lastTaken == null) {
            releaseStalled();
        } else if (node != null) {
            stalled = stalled == null ? new StalledOutput(node, loop, this) : stalled;
            boolean fits = stalled.count(queue, lastTaken);
            node.stalled(loop, this, bytes < before);
            if (!fits) {
                overflow(Limit.MEMORY_BYTES);
            }
        }
    }

    /** The next message, for the sink. Null if there is none yet. */
    public @Nullable Frame poll() {
        Frame message = isAtPlace() ? null : queue.poll();
        if (message != null) {
            bytes -= message.weight();
            sentSinceHeartbeat += message.weight();
            exempt = Math.max(0, exempt - message.weight());
            lastTaken = message;
            if (stalled != null) {
                stalled.taken(message);
            }
        }
        return message;
    }

    /** What {@link #poll} would give. */
    public @Nullable Frame peek() {
        return isAtPlace() ? null : queue.peek();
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
        closure = why;
        finishClosing();
    }

    /** Nothing may follow a dropped message, or the client would see a hole and no sign of it. */
    void overflow(Limit limit) {
        accepting = false;
        clear();
        loop.execute(() -> onOverflow.accept(limit));
    }

    private void scheduleFlush() {
        if (!flushScheduled) {
            flushScheduled = true;
            loop.afterTurn(this);
        }
    }

    @SuppressWarnings("ReferenceEquality") // A marker is known by its identity.
    private boolean isAtPlace() {
        return places != null && queue.peek() == places.getFirst().marker;
    }

    private void putFirst(Frame message) {
        queue.addFirst(message);
        bytes += message.weight();
        exempt += message.weight();
        if (stalled != null) {
            stalled.putFirst(message);
        }
    }

    /** A message always fits an empty outbox, so that one large reply is not taken for a slow reader. */
    private boolean makeRoom(Frame message) {
        if (bytes == exempt) {
            return true;
        }
        if (message.isDroppable()) {
            boolean fits =
                    bytes + message.weight() <= maxBytes / 4 && (stalled == null || node == null || !node.isTight());
            countDropped(fits ? 0 : 1);
            return fits;
        }
        if (!fits(message)) {
            dropVolatile();
        }
        if (bytes == exempt || fits(message)) {
            return true;
        }
        overflow(Limit.OUTBOUND_BYTES);
        return false;
    }

    private boolean fits(Frame message) {
        return bytes - exempt + message.weight() <= maxBytes;
    }

    private void dropVolatile() {
        int before = queue.size();
        releaseStalled();
        bytes -= queue.stream()
                .filter(Frame::isDroppable)
                .mapToLong(Frame::weight)
                .sum();
        queue.removeIf(Frame::isDroppable);
        countDropped(before - queue.size());
    }

    private void countDropped(int events) {
        if (node != null && events > 0) {
            node.countDropped(events);
        }
    }

    private void releaseStalled() {
        if (stalled != null) {
            stalled.settle(queue);
            stalled = null;
            requireNonNull(node).cleared(loop, this);
        }
    }

    private void clear() {
        releaseStalled();
        queue.clear();
        places = null;
        bytes = 0;
        exempt = 0;
        lastTaken = null;
    }

    private void finishClosing() {
        Closure why = requireNonNull(closure);
        closure = null;
        clear();
        if (linger != null) {
            linger.cancel();
        }
        sink.close(why);
    }

    private final class Place implements Reservation {
        private final Frame marker = Frame.of(Frame.Kind.RAW, new byte[0]);
        private final Runnable onReady;
        private boolean awaitingPiece;

        Place(Runnable onReady) {
            this.onReady = onReady;
        }

        void ready() {
            if (!awaitingPiece) {
                awaitingPiece = true;
                onReady.run();
            }
        }

        @Override
        public void fill(Runnable sends) {
            List<Frame> sent = new ArrayList<>();
            piece = sent;
            try {
                sends.run();
            } finally {
                piece = null;
            }
            if (isFirst()) {
                for (int i = sent.size() - 1; i >= 0; i--) {
                    putFirst(sent.get(i));
                }
                awaitingPiece = false;
                scheduleFlush();
            }
        }

        @Override
        public void complete() {
            if (isFirst()) {
                releaseStalled();
                queue.remove(marker);
                requireNonNull(places).remove();
                places = places.isEmpty() ? null : places;
                scheduleFlush();
            }
        }

        @Override
        public void abandon() {
            accepting = false;
            clear();
            scheduleFlush();
        }

        private boolean isFirst() {
            return places != null && places.getFirst() == this;
        }
    }
}
