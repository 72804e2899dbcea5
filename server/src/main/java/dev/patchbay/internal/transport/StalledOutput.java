package dev.patchbay.internal.transport;

import dev.patchbay.internal.wire.Frame;
import java.util.ArrayDeque;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** What one stalled outbox holds of the node's budget. Owned by its loop. */
final class StalledOutput {
    /** What a stalled link has taken into its own buffers, at most. */
    private static final int LINK_BYTES = 64 * 1024;

    private final Outboxes node;

    /** How many messages at the head of the queue are counted. */
    private int counted;

    /** The message that the sink took last, and may not have finished. */
    private @Nullable Frame inSink;

    StalledOutput(Outboxes node) {
        this.node = node;
    }

    /** Counts the messages that have come since the last time. */
    void count(ArrayDeque<Frame> queue, @Nullable Frame unfinished) {
        Iterator<Frame> newestFirst = queue.descendingIterator();
        node.adjust((long) Long.BYTES * (queue.size() - counted));
        for (; counted < queue.size(); counted++) {
            node.hold(newestFirst.next());
        }
        setInSink(unfinished);
    }

    /** A message has been put at the head of the queue. */
    void putFirst(Frame message) {
        counted++;
        node.adjust(Long.BYTES);
        node.hold(message);
    }

    /** A message has left the head of the queue. */
    void taken(Frame message) {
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
    }

    private void setInSink(@Nullable Frame message) {
        if (message != null) {
            node.hold(message);
            node.adjust(LINK_BYTES);
        }
        if (inSink != null) {
            node.release(inSink);
            node.adjust(-LINK_BYTES);
        }
        inSink = message;
    }
}
