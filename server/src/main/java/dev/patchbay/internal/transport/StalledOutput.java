package dev.patchbay.internal.transport;

import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.limits.MemoryAccount;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.wire.Frame;
import java.util.ArrayDeque;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** What one stalled outbox holds of the node's budget. Owned by its loop. */
final class StalledOutput extends MemoryAccount {
    /** What a stalled link has taken into its own buffers, at most. */
    private static final int LINK_BYTES = 64 * 1024;

    private final Outboxes node;
    private final Outbox outbox;

    /** How many messages at the head of the queue are counted. */
    private int counted;

    /** The message that the sink took last, and may not have finished. */
    private @Nullable Frame inSink;

    StalledOutput(Outboxes node, Loop loop, Outbox outbox) {
        super(node.memory(), loop);
        this.node = node;
        this.outbox = outbox;
        progressed();
    }

    @Override
    protected void evict() {
        outbox.overflow(Limit.MEMORY_BYTES);
    }

    /** The frames may be shared, so the node counts them, each once. */
    @Override
    protected long bytesAtStake() {
        return outbox.bytes() + (inSink == null ? 0 : inSink.weight() + LINK_BYTES);
    }

    /** Counts the messages that have come since the last time, and returns whether the node has room for them. */
    boolean count(ArrayDeque<Frame> queue, @Nullable Frame unfinished) {
        long own = 0;
        Iterator<Frame> newestFirst = queue.descendingIterator();
        node.adjust((long) Long.BYTES * (queue.size() - counted));
        for (; counted < queue.size(); counted++) {
            own += node.hold(newestFirst.next());
        }
        own += setInSink(unfinished);
        return hasRoomFor(own);
    }

    /** A message has been put at the head of the queue. */
    void putFirst(Frame message) {
        counted++;
        node.adjust(Long.BYTES);
        node.hold(message);
    }

    /** A message has left the head of the queue. */
    void taken(Frame message) {
        progressed();
        if (counted > 0) {
            counted--;
            node.adjust(-Long.BYTES);
            node.release(message);
        }
    }

    /** Gives everything back, before the queue is changed in any other way than at its ends. */
    void settle(ArrayDeque<Frame> queue) {
        Iterator<Frame> oldestFirst = queue.iterator();
        while (counted > 0) {
            taken(oldestFirst.next());
        }
        setInSink(null);
        close();
    }

    /** Returns the bytes that nobody else was holding. */
    private long setInSink(@Nullable Frame message) {
        long own = 0;
        if (message != null) {
            own = node.hold(message);
            node.adjust(LINK_BYTES);
        }
        if (inSink != null) {
            node.release(inSink);
            node.adjust(-LINK_BYTES);
        }
        inSink = message;
        return own;
    }
}
