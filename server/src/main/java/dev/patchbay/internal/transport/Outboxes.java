package dev.patchbay.internal.transport;

import static java.util.Objects.requireNonNull;

import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.limits.MemoryBudget;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.wire.Frame;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;

/**
 * Makes the clients' outboxes, and keeps all that waits in them within the node's budget. Thread-safe.
 *
 * <p>Only outboxes that could not write everything are counted, so a healthy connection never touches this class. A
 * frame that many of them share counts once. Over the budget, those that have gone longest without reading are closed.
 */
public final class Outboxes {
    private final LimitSettings limits;
    private final AtomicLong bytes = new AtomicLong();
    private final LongAdder dropped = new LongAdder();
    private final Map<Loop, Stalled> byLoop = new HashMap<>();

    /** One loop's stalled outboxes, the one with the oldest progress first. Owned by that loop. */
    private static final class Stalled {
        private final Set<Outbox> outboxes = new LinkedHashSet<>();
        private final AtomicBoolean shedding = new AtomicBoolean();
    }

    public Outboxes(LimitSettings limits, List<Loop> loops) {
        this.limits = limits;
        loops.forEach(loop -> byLoop.put(loop, new Stalled()));
    }

    /** {@code abort} closes the connection. It runs as a job of its own, never inside a broadcast. */
    public Outbox create(Loop loop, Sink sink, Consumer<Closure> abort) {
        return new Outbox(
                loop,
                sink,
                limits.get(Limit.OUTBOUND_BYTES),
                this,
                limit -> abort.accept(Closure.slowReader(limits, limit)));
    }

    /** The bytes that wait for slow readers. */
    public long bytes() {
        return bytes.get();
    }

    /** The volatile events that slow readers have missed. */
    public long dropped() {
        return dropped.sum();
    }

    void countDropped(int events) {
        dropped.add(events);
    }

    MemoryBudget memory() {
        return limits.memory();
    }

    /** Returns the bytes that nobody else was holding. */
    long hold(Frame message) {
        long own = message.hold();
        adjust(own);
        return own;
    }

    void release(Frame message) {
        adjust(-message.release());
    }

    void adjust(long change) {
        if (change != 0) {
            bytes.addAndGet(change);
            memory().hold(change);
        }
    }

    /** Volatile events go first here too. */
    boolean isTight() {
        return bytes.get() > limits.get(Limit.NODE_OUTBOUND_BYTES) / 2;
    }

    void stalled(Loop loop, Outbox outbox, boolean progressed) {
        Set<Outbox> stalled = requireNonNull(byLoop.get(loop)).outboxes;
        if (progressed) {
            stalled.remove(outbox);
        }
        stalled.add(outbox);
        if (isOver()) {
            byLoop.forEach((each, state) -> {
                if (state.shedding.compareAndSet(false, true)) {
                    each.execute(() -> shed(state));
                }
            });
        }
    }

    void cleared(Loop loop, Outbox outbox) {
        requireNonNull(byLoop.get(loop)).outboxes.remove(outbox);
    }

    private void shed(Stalled state) {
        state.shedding.set(false);
        while (isOver() && !state.outboxes.isEmpty()) {
            state.outboxes.iterator().next().overflow(Limit.NODE_OUTBOUND_BYTES);
        }
    }

    private boolean isOver() {
        return bytes.get() > limits.get(Limit.NODE_OUTBOUND_BYTES);
    }
}
