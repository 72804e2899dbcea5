package dev.patchbay.redis.internal.partition;

import dev.patchbay.redis.internal.connection.Connector;
import dev.patchbay.redis.internal.connection.Reconnecting;
import dev.patchbay.redis.internal.format.Packing;
import io.lettuce.core.api.StatefulRedisConnection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends one partition's operations. Whatever gathers while one batch is under way goes in the next. */
final class BatchWriter extends Reconnecting<StatefulRedisConnection<byte[], byte[]>> {
    private static final Logger LOG = LoggerFactory.getLogger(BatchWriter.class);

    /** So that a fault which ends one epoch after another cannot make the nodes spin. */
    private static final long REGISTRATION_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

    private static final long WARNING_NANOS = TimeUnit.MINUTES.toNanos(1);

    private final Partition partition;
    private final Connector connector;
    private final ScriptRunner scripts;
    private final Registrar registrar;
    private final long beatNanos;

    /** The batch that Redis has not answered. It is sent again under the same number. */
    private @Nullable Batch unanswered;

    private volatile boolean full;

    /** Whether routes that were wanted while Redis was away have yet to be sent. */
    private volatile boolean behind;

    private long connectedAt;
    private long nextBeat = System.nanoTime();
    private long nextWarning = System.nanoTime();
    private long nextRegistration = System.nanoTime();

    /**
     * The routes need no confirmation from the inbox: they hold from the moment that Redis has run them.
     *
     * @param hasAllRoutes whether no change of a route was left for the next batch
     */
    private record Batch(List<Operation> own, List<Operation> queued, boolean hasAllRoutes) {}

    BatchWriter(Partition partition, Connector connector) {
        super("Writing to " + partition.settings);
        this.partition = partition;
        this.connector = connector;
        this.scripts = new ScriptRunner(partition.keyPrefix);
        this.registrar = new Registrar(scripts, partition.settings.partitionCount(), partition.highestOffset);
        this.beatNanos = Math.min(
                TimeUnit.SECONDS.toNanos(1), partition.settings.nodeWait().toNanos() / 5);
    }

    /** The first registration, before the thread starts and before there is a client. */
    void register() {
        try (StatefulRedisConnection<byte[], byte[]> link = connector.connectFor(partition.keyPrefix)) {
            register(link).hearing = true;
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

    /** Whether Redis has the node's routes, and room for more. */
    boolean isWell() {
        return !behind && !full;
    }

    @Override
    protected StatefulRedisConnection<byte[], byte[]> connect() {
        behind = !isConnected();
        connectedAt = System.nanoTime();
        nextBeat = connectedAt;
        return connector.connectFor(partition.keyPrefix);
    }

    @Override
    protected void step(StatefulRedisConnection<byte[], byte[]> link) throws InterruptedException {
        Registration registration = partition.registration();
        if (registration == null) {
            TimeUnit.NANOSECONDS.sleep(nextRegistration - System.nanoTime());
            nextRegistration = System.nanoTime() + REGISTRATION_PAUSE_NANOS;
            register(link);
        } else if (registration.broken) {
            lose("its inbox has lost an entry");
        } else {
            sendNext(link, registration);
        }
    }

    private void sendNext(StatefulRedisConnection<byte[], byte[]> link, Registration registration)
            throws InterruptedException {
        boolean isRetry = unanswered != null;
        Batch batch = unanswered == null ? nextBatch(registration) : unanswered;
        unanswered = batch;
        // An operation that has timed out is left out of a retry, so that a caller who tries again causes no repeat.
        List<Operation> operations = Stream.concat(batch.own.stream(), batch.queued.stream())
                .filter(operation -> !operation.done.isDone())
                .toList();
        ScriptRunner.Answer answer = send(link, registration, operations);
        unanswered = null;
        if (answer.status().equals("reset")) {
            lose(answer.first());
            return;
        }
        noteProgress(registration, answer);
        batch.own.forEach(operation -> operation.done.complete(null));
        if (batch.hasAllRoutes) {
            partition.routed(registration);
            // A batch that was sent again knows nothing of what has been wanted since.
            behind = behind && isRetry;
        }
    }

    private void noteProgress(Registration registration, ScriptRunner.Answer answer) {
        full = answer.status().equals("full");
        if (full && System.nanoTime() - nextWarning >= 0) {
            nextWarning = System.nanoTime() + WARNING_NANOS;
            LOG.warn("{} is full. Publishes fail until it has room: raise its maxmemory.", partition.settings);
        }
        partition.highestOffset.accumulateAndGet(Long.parseLong(answer.first()), Math::max);
        long burials = Long.parseLong(answer.second());
        if (burials != registration.burials) {
            registration.burials = burials;
            partition.buried();
        }
    }

    private void lose(String why) {
        LOG.warn("This node rejoins {} and tells its clients, because {}", partition.settings, why);
        unanswered = null;
        partition.lost();
    }

    private Batch nextBatch(Registration registration) throws InterruptedException {
        long untilBeat = TimeUnit.NANOSECONDS.toMillis(nextBeat - System.nanoTime());
        boolean urgent = partition.listening.hasChanges() || !registration.hearing || behind;
        boolean hasWork = partition.queue.awaitWork(urgent ? 0 : untilBeat + 1);
        List<Operation> queued = List.of();
        // Routes are taken last and run first, so that every operation finds those that were wanted before it.
        if (hasWork && registration.hearing && partition.listening.backlog() < Listening.CHANGES_PER_BATCH / 2) {
            queued = partition.queue.take(registration.batch + 1);
        }
        List<Operation> own = new ArrayList<>(partition.listening.takeChanges());
        boolean hasAllRoutes = own.size() < Listening.CHANGES_PER_BATCH;
        long now = System.nanoTime();
        if (now - nextBeat >= 0) {
            Duration timeout = partition.settings.nodeWait();
            // After a pause of Redis itself every node looks silent, this one included.
            connectedAt = now - nextBeat > timeout.toNanos() / 2 ? now : connectedAt;
            own.add(new Operation("beat", now - connectedAt > timeout.toNanos() ? timeout.toMillis() : 0));
            nextBeat = now + beatNanos;
            partition.sweep();
        }
        return new Batch(own, queued, hasAllRoutes);
    }

    private ScriptRunner.Answer send(
            StatefulRedisConnection<byte[], byte[]> link, Registration registration, List<Operation> operations) {
        byte[] request = Packing.pack(
                registration.node,
                registration.epoch,
                registration.batch + 1,
                registration.position,
                registration.consumed,
                partition.highestOffset.get(),
                operations.stream()
                        .map(operation -> new Packing.Packed(operation.packed))
                        .toList());
        List<String> keys = operations.stream()
                .map(operation -> operation.key)
                .filter(Objects::nonNull)
                .toList();
        ScriptRunner.Answer answer = scripts.run(Script.BATCH, link, registration.node, keys, request);
        registration.batch++;
        return answer;
    }

    private Registration register(StatefulRedisConnection<byte[], byte[]> link) {
        connector.checkEvictionPolicy(link);
        Registration fresh = registrar.register(link);
        partition.registered(fresh);
        return fresh;
    }
}
