package dev.patchbay.redis.internal.partition;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.patchbay.internal.model.Ids;
import dev.patchbay.redis.internal.connection.Connector;
import dev.patchbay.redis.internal.connection.Reconnecting;
import dev.patchbay.redis.internal.format.Format;
import dev.patchbay.redis.internal.format.Packing;
import io.lettuce.core.api.StatefulRedisConnection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends one partition's operations. Whatever gathers while one batch is under way goes in the next. */
final class BatchWriter extends Reconnecting<StatefulRedisConnection<byte[], byte[]>> {
    private static final Logger LOG = LoggerFactory.getLogger(BatchWriter.class);

    private final Partition partition;
    private final Connector connector;
    private final long beatNanos;

    /** The batch that Redis has not answered. It is sent again under the same number. */
    private @Nullable Batch unanswered;

    private boolean rejoining;
    private long connectedAt;
    private long nextBeat = System.nanoTime();

    /** The routes need no confirmation from the inbox: they hold from the moment that Redis has run them. */
    private record Batch(List<Operation> own, List<Operation> queued) {}

    BatchWriter(Partition partition, Connector connector) {
        super("Writing to " + partition.settings);
        this.partition = partition;
        this.connector = connector;
        this.beatNanos = Math.min(
                TimeUnit.SECONDS.toNanos(1), partition.settings.nodeWait().toNanos() / 5);
    }

    /** The first registration, before the thread starts. */
    void register() {
        try (StatefulRedisConnection<byte[], byte[]> link = connector.connectFor(partition.keyPrefix)) {
            register(link);
        }
    }

    /** Tells Redis that this node is gone, after the thread has ended. If that fails the others notice in time. */
    void leave() {
        Registration registration = partition.registration();
        if (registration == null) {
            return;
        }
        try (StatefulRedisConnection<byte[], byte[]> link = connector.connectFor(partition.keyPrefix)) {
            if (unanswered != null) {
                // It may or may not have run, and its number must be used up either way.
                send(link, registration, List.of());
            }
            send(link, registration, List.of(new Operation("leave")));
        } catch (RuntimeException away) {
            LOG.debug("Could not leave the cluster: {}", away.toString());
        }
    }

    @Override
    protected StatefulRedisConnection<byte[], byte[]> connect() {
        connectedAt = System.nanoTime();
        nextBeat = connectedAt;
        return connector.connectFor(partition.keyPrefix);
    }

    @Override
    protected void step(StatefulRedisConnection<byte[], byte[]> link) throws InterruptedException {
        Registration registration = partition.registration();
        if (registration == null) {
            register(link);
            rejoining = true;
            return;
        }
        Batch batch = unanswered == null ? nextBatch(registration) : unanswered;
        unanswered = batch;
        // An operation that has timed out is left out of a retry, so that a caller who tries again causes no repeat.
        List<Operation> operations = Stream.concat(batch.own.stream(), batch.queued.stream())
                .filter(operation -> !operation.done.isDone())
                .toList();
        boolean accepted = send(link, registration, operations);
        unanswered = null;
        if (!accepted) {
            LOG.warn(
                    "{} has evicted this node or lost data. The node rejoins, and tells its clients.",
                    partition.settings);
            partition.lost();
            return;
        }
        batch.own.forEach(operation -> operation.done.complete(null));
        if (rejoining && !partition.listening.hasChanges()) {
            rejoining = false;
            partition.rejoined();
        }
    }

    private Batch nextBatch(Registration registration) throws InterruptedException {
        long untilBeat = TimeUnit.NANOSECONDS.toMillis(nextBeat - System.nanoTime());
        boolean hasWork = partition.queue.awaitWork(partition.listening.hasChanges() || rejoining ? 0 : untilBeat + 1);
        List<Operation> own = new ArrayList<>();
        List<Operation> queued = List.of();
        // Routes are taken last and run first, so that every operation finds those that were wanted before it.
        if (hasWork && partition.listening.backlog() < Listening.CHANGES_PER_BATCH / 2) {
            queued = partition.queue.take(registration.batch + 1);
        }
        own.addAll(partition.listening.takeChanges());
        long now = System.nanoTime();
        if (now - nextBeat >= 0) {
            Duration timeout = partition.settings.nodeWait();
            // After a pause of Redis itself every node looks silent, this one included.
            connectedAt = now - nextBeat > timeout.toNanos() / 2 ? now : connectedAt;
            own.add(new Operation("beat", now - connectedAt > timeout.toNanos() ? timeout.toMillis() : 0));
            nextBeat = now + beatNanos;
            partition.sweep();
        }
        return new Batch(own, queued);
    }

    private boolean send(
            StatefulRedisConnection<byte[], byte[]> link, Registration registration, List<Operation> operations) {
        byte[] request = Packing.pack(
                registration.node,
                registration.epoch,
                registration.batch + 1,
                registration.position,
                registration.consumed,
                operations.stream()
                        .map(operation -> new Packing.Packed(operation.packed))
                        .toList());
        List<String> answer = Script.BATCH.run(link, partition.keyPrefix + "meta", request);
        registration.batch++;
        return answer.get(0).equals("ok");
    }

    private void register(StatefulRedisConnection<byte[], byte[]> link) {
        Registration fresh = new Registration();
        String format = String.valueOf(Format.VERSION);
        String partitions = String.valueOf(partition.settings.partitionCount());
        byte[][] arguments = Stream.of(fresh.node, format, partitions, Ids.next())
                .map(text -> text.getBytes(UTF_8))
                .toArray(byte[][]::new);
        List<String> found = Script.REGISTER.run(link, partition.keyPrefix + "meta", arguments);
        if (!found.get(1).equals(format)) {
            throw new IllegalStateException("it holds format " + found.get(1) + ", and this version reads " + format
                    + ": upgrade Patchbay, or use another prefix()");
        }
        if (!found.get(2).equals(partitions)) {
            throw new IllegalStateException("its nodes use " + found.get(2) + " partitions, not " + partitions
                    + ": set the same partitions() on all, or use another prefix()");
        }
        fresh.epoch = found.get(0);
        partition.registered(fresh);
    }
}
