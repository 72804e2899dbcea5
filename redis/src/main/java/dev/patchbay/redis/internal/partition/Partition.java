package dev.patchbay.redis.internal.partition;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;

import dev.patchbay.internal.broker.LocalNode;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.model.Target;
import dev.patchbay.redis.internal.connection.Connector;
import dev.patchbay.redis.internal.connection.RedisSettings;
import dev.patchbay.redis.internal.format.Format;
import dev.patchbay.redis.internal.format.Packing;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.msgpack.value.Value;

/**
 * This node's part in one hash slot, which holds whole namespaces. Thread-safe.
 *
 * <p>A writer thread sends operations in numbered batches, so that one sent twice runs once, and one that Redis has
 * lost is noticed. A reader thread takes all that comes back from one stream, the node's inbox. That survives a broken
 * connection, and puts deliveries and results in a single order.
 */
public final class Partition {
    /** Takes another node's message, on the reader's thread. */
    public interface Receiver {
        void receive(Partition partition, String sender, long offset, List<Value> message);
    }

    final RedisSettings settings;
    final String keyPrefix;
    final OperationQueue queue;
    final Listening listening = new Listening();

    /** In any epoch. Offsets only grow, so a Redis with a lower one has gone back in time. */
    final AtomicLong highestOffset = new AtomicLong();

    private final LocalNode node;
    private final Predicate<String> holdsNamespace;
    private final Receiver receiver;
    private final BatchWriter writer;
    private final InboxReader reader;

    /** Null while there is none. Changed under this object's lock, which handling an inbox entry also holds. */
    private volatile @Nullable Registration registration;

    public Partition(
            RedisSettings settings,
            int index,
            Connector connector,
            LocalNode node,
            Predicate<String> holdsNamespace,
            Receiver receiver) {
        this.settings = settings;
        this.keyPrefix = "{" + settings.keyPrefix() + ":" + index + "}:";
        this.queue = new OperationQueue(settings.publishWait());
        this.node = node;
        this.holdsNamespace = holdsNamespace;
        this.receiver = receiver;
        this.writer = new BatchWriter(this, connector);
        this.reader = new InboxReader(this, connector, node);
    }

    /** Registers, and throws if that fails. */
    public void start() {
        writer.register();
        writer.start("patchbay-redis-writer");
        reader.start("patchbay-redis-reader");
    }

    public CompletableFuture<Void> submit(Operation operation) {
        return queue.submit(operation);
    }

    /** Runs an operation for its result. */
    public CompletableFuture<List<Value>> request(Operation operation) {
        AtomicReference<List<Value>> result = new AtomicReference<>(List.of());
        return submit(operation.onResult(result::set)).thenApply(done -> result.get());
    }

    public CompletionStage<Void> listen(String key) {
        CompletionStage<Void> ready = listening.add(key, isAvailable());
        if (listening.hasChanges()) {
            queue.nudge();
        }
        return ready;
    }

    /** Whether operations get to Redis and back. */
    public boolean isAvailable() {
        Registration current = registration;
        return current != null && current.hearing && writer.isConnected() && reader.isConnected();
    }

    /** Whether, beyond that, Redis has all of this node's routes and takes publishes. */
    public boolean isReady() {
        return isAvailable() && writer.isWell();
    }

    public void unlisten(String key) {
        listening.remove(key);
    }

    /** Whether Redis is there, but behind. */
    public boolean isCongested() {
        return queue.isCongested() && isAvailable();
    }

    /** Fails the operations that have waited too long. */
    public void expire() {
        queue.expire();
    }

    /** Gives up idle routes. A join that Redis has routed here may still be in a loop's queue, hence the barrier. */
    void sweep() {
        Registration current = registration;
        long seen = current == null ? 0 : current.position;
        long begun = listening.beginSweep();
        if (current != null && begun >= 0) {
            node.barrier().thenRun(() -> endSweep(current, begun, seen));
        }
    }

    @Nullable
    Registration registration() {
        return registration;
    }

    synchronized void registered(Registration fresh) {
        registration = fresh;
    }

    /** Redis has evicted this node or lost its data. */
    synchronized void lost() {
        registration = null;
        queue.abandonSent();
        listening.forgotten();
    }

    /**
     * Redis has every route that was wanted so far. Clients that have gone without one are told now: any sooner, they
     * could miss more unawares.
     */
    void routed(Registration current) {
        List<String> late = listening.takeLate();
        if (!current.hearing) {
            rejoined(current);
        } else if (!late.isEmpty()) {
            late.stream()
                    .collect(groupingBy(Format::namespaceOf, mapping(Format::keyOf, toList())))
                    .forEach((namespace, keys) -> node.missedBy(namespace, Target.under(keys)));
        }
    }

    /** Another node has been evicted. */
    void buried() {
        node.peerLost(holdsNamespace);
    }

    synchronized void handle(Registration readFor, long position, long consumed, List<Value> records) {
        if (registration == readFor) {
            records.forEach(record -> Loop.runGuarded(() -> handle(Packing.list(record))));
            readFor.consumed = consumed;
            readFor.position = position;
        }
    }

    /** Waits for what is queued while Redis is there, and then leaves. */
    public void close() {
        long deadline = System.nanoTime() + settings.publishWait().toNanos();
        while (writer.isConnected() && !queue.isEmpty() && System.nanoTime() - deadline < 0) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(2));
        }
        boolean reachable = writer.isConnected();
        writer.stop();
        reader.stop();
        if (reachable) {
            writer.leave();
        }
        queue.close();
    }

    /** Under the lock, so that the loops learn of the loss before any later event can move a client's position. */
    private synchronized void rejoined(Registration current) {
        current.hearing = true;
        node.missedActions(holdsNamespace);
    }

    private synchronized void endSweep(Registration begunFor, long begun, long seen) {
        if (registration == begunFor) {
            listening.endSweep(begun, seen);
        }
    }

    private void handle(List<Value> record) {
        switch (Packing.text(record.get(0))) {
            case "message" -> {
                long offset = Packing.number(record.get(2));
                highestOffset.accumulateAndGet(offset, Math::max);
                receiver.receive(
                        this, Packing.text(record.get(1)), offset, Packing.unpack(Packing.bytes(record.get(3))));
            }
            case "result" -> {
                Operation operation = queue.sent(Packing.number(record.get(1)));
                if (operation != null) {
                    operation.onResult.accept(Packing.list(record.get(2)));
                }
            }
            case "route" -> listening.added(Packing.text(record.get(1)));
            case "refused" -> queue.refuse(Packing.number(record.get(1)));
            case "done" -> queue.confirm(Packing.number(record.get(1)));
            case "will" -> {
                String[] route = Packing.text(record.get(1)).split("\0", 2);
                if (Target.isWill(route[1])) {
                    node.orphaned(route[0], route[1]);
                }
            }
            default -> throw new IllegalStateException("a node of a later version wrote an unknown record");
        }
    }
}
