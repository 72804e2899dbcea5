package dev.patchbay.redis.internal.partition;

import dev.patchbay.internal.model.Unavailable;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One partition's operations, in order: those that wait, and those sent and not yet confirmed. Bounded in bytes and in
 * time. Thread-safe. Futures are completed outside the lock.
 */
final class OperationQueue {
    /** Above this, threads that can wait do. */
    private static final long CONGESTED_BYTES = 4 << 20;

    /** Above this, operations fail at once. */
    private static final long MAX_BYTES = 32 << 20;

    private static final long BATCH_WEIGHT = 512 << 10;

    private final long timeoutNanos;
    private final ArrayDeque<Operation> waiting = new ArrayDeque<>();
    private final Map<Long, Operation> sent = new LinkedHashMap<>();

    /** For each unconfirmed batch, the operations that it was made of. */
    private final Map<Long, List<Operation>> batches = new HashMap<>();

    private volatile long bytes;
    private boolean nudged;
    private boolean closed;

    OperationQueue(Duration timeout) {
        timeoutNanos = timeout.toNanos();
    }

    CompletableFuture<Void> submit(Operation operation) {
        if (!offer(operation)) {
            operation.done.completeExceptionally(new Unavailable("Redis is away, and no more can wait for it"));
        }
        return operation.done;
    }

    public boolean isCongested() {
        return bytes > CONGESTED_BYTES;
    }

    synchronized boolean isEmpty() {
        return waiting.isEmpty() && sent.isEmpty();
    }

    /** Makes the writer look for work that is not in this queue. */
    synchronized void nudge() {
        nudged = true;
        notifyAll();
    }

    /**
     * Waits until there is work, or for so long. With two batches unread the node is behind with its inbox, and sends
     * nothing that would add to it.
     */
    synchronized boolean awaitWork(long millis) throws InterruptedException {
        long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
        while (batches.size() >= 2 || (waiting.isEmpty() && !nudged)) {
            long left = deadline - System.nanoTime();
            if (left <= 0) {
                return false;
            }
            TimeUnit.NANOSECONDS.timedWait(this, left);
        }
        nudged = false;
        return true;
    }

    /** Takes the operations for a batch. */
    synchronized List<Operation> take(long batch) {
        List<Operation> taken = new ArrayList<>();
        for (long weight = 0; weight < BATCH_WEIGHT && !waiting.isEmpty(); ) {
            Operation next = waiting.remove();
            bytes -= next.size();
            weight += next.weight;
            sent.put(next.id, next);
            taken.add(next);
        }
        if (!taken.isEmpty()) {
            batches.put(batch, taken);
        }
        return taken;
    }

    synchronized @Nullable Operation sent(long id) {
        return sent.get(id);
    }

    /** Fails an operation that Redis has left out of its batch. */
    void refuse(long id) {
        Operation refused = sent(id);
        if (refused != null) {
            fail(List.of(refused), "Redis is full");
        }
    }

    void confirm(long batch) {
        List<Operation> confirmed;
        synchronized (this) {
            confirmed = Objects.requireNonNullElse(batches.remove(batch), List.of());
            confirmed.forEach(operation -> sent.remove(operation.id));
            notifyAll();
        }
        confirmed.forEach(operation -> operation.done.complete(null));
    }

    /** Fails what has waited too long. One that was never sent never will be. */
    public void expire() {
        long now = System.nanoTime();
        List<Operation> unsent = new ArrayList<>();
        List<Operation> unconfirmed = new ArrayList<>();
        synchronized (this) {
            while (!waiting.isEmpty() && now - waiting.getFirst().deadline > 0) {
                bytes -= waiting.getFirst().size();
                unsent.add(waiting.remove());
            }
            sent.values().removeIf(operation -> now - operation.deadline > 0 && unconfirmed.add(operation));
            batches.values().removeIf(batch -> !sent.containsKey(batch.get(batch.size() - 1).id));
        }
        fail(unsent, "Redis is away");
        fail(unconfirmed, "Redis did not confirm in time");
    }

    /** Fails what was sent under a registration that is gone. */
    void abandonSent() {
        List<Operation> unconfirmed;
        synchronized (this) {
            unconfirmed = List.copyOf(sent.values());
            sent.clear();
            batches.clear();
        }
        fail(unconfirmed, "Redis lost track of this node");
    }

    void close() {
        List<Operation> unsent;
        synchronized (this) {
            closed = true;
            unsent = List.copyOf(waiting);
            waiting.clear();
            bytes = 0;
        }
        fail(unsent, "the server is closed");
        abandonSent();
    }

    private synchronized boolean offer(Operation operation) {
        if (closed || (bytes > 0 && bytes + operation.size() > MAX_BYTES)) {
            return false;
        }
        operation.deadline = System.nanoTime() + timeoutNanos;
        waiting.add(operation);
        bytes += operation.size();
        if (waiting.size() == 1) {
            notifyAll();
        }
        return true;
    }

    private static void fail(List<Operation> operations, String why) {
        operations.forEach(operation -> operation.done.completeExceptionally(new Unavailable(why)));
    }
}
