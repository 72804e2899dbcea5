package dev.patchbay.redis.internal;

import dev.patchbay.internal.broker.Broker;
import dev.patchbay.internal.broker.History;
import dev.patchbay.internal.broker.LocalNode;
import dev.patchbay.internal.broker.Store;
import dev.patchbay.internal.loop.Futures;
import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Scope;
import dev.patchbay.internal.model.Snapshot;
import dev.patchbay.internal.model.Target;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.redis.internal.bridge.NodeBridge;
import dev.patchbay.redis.internal.connection.Connector;
import dev.patchbay.redis.internal.connection.RedisSettings;
import dev.patchbay.redis.internal.format.Format;
import dev.patchbay.redis.internal.format.Packing;
import dev.patchbay.redis.internal.partition.Operation;
import dev.patchbay.redis.internal.partition.Partition;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.msgpack.value.Value;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The broker of a node in a cluster. Without recovery an action is applied here at once and sent to the other nodes.
 * With it, Redis numbers the action first, and this node gets it back as the others do.
 */
public final class RedisBroker implements Broker {
    private static final Logger LOG = LoggerFactory.getLogger(RedisBroker.class);
    private static final int EXPIRY_MILLIS = 50;
    private static final int CACHE_SECONDS = 5;
    private static final long WARNING_NANOS = TimeUnit.SECONDS.toNanos(5);

    private final LocalNode node;
    private final Connector connector;
    private final List<Partition> partitions = new ArrayList<>();
    private final Surveys surveys;
    private final Store store = new RedisStore(this::partitionOf);
    private final RedisHistory history;
    private final AtomicLong lastWarning = new AtomicLong(System.nanoTime() - WARNING_NANOS);
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor(job -> {
        Thread thread = new Thread(job, "patchbay-redis-timer");
        thread.setDaemon(true);
        return thread;
    });
    private volatile @Nullable NodeBridge bridge;

    private RedisBroker(RedisSettings settings, LocalNode node) {
        this.node = node;
        this.connector = new Connector(settings);
        this.surveys = new Surveys(node);
        this.history = new RedisHistory(this::partitionOf, node.values());
        for (int i = 0; i < settings.partitionCount(); i++) {
            int index = i;
            partitions.add(new Partition(settings, i, connector, node, name -> indexOf(name) == index, this::receive));
        }
    }

    static Broker start(RedisSettings settings, LocalNode node) {
        RedisBroker broker = null;
        try {
            broker = new RedisBroker(settings, node);
            broker.join(settings);
            return broker;
        } catch (RuntimeException failure) {
            if (broker != null) {
                broker.close();
            }
            Throwable root = failure;
            while (root.getCause() != null) {
                root = root.getCause();
            }
            throw new UncheckedIOException(
                    "cannot use " + settings + ": " + root.getMessage(), new IOException(failure));
        }
    }

    @Override
    public CompletionStage<Void> publish(Scope scope, Target target, Action action) {
        Scope.Journal journal = scope.journal();
        if (journal == null) {
            node.apply(scope.namespace(), target, action);
        }
        CompletableFuture<Void> published = partitionOf(scope.namespace())
                .submit(new Operation(
                        "publish",
                        Format.routes(scope.namespace(), target.routes()),
                        Format.order(scope, target, action),
                        journal != null,
                        action instanceof Action.Join join ? Format.route(scope.namespace(), join.room()) : "",
                        journal == null || !action.isKept()
                                ? false
                                : List.of(
                                        journal.name(),
                                        journal.keepMillis(),
                                        journal.maxBytes(),
                                        !(action instanceof Action.Emit))));
        NodeBridge toNode = bridge;
        CompletableFuture<Void> everywhere = toNode == null
                ? published
                : CompletableFuture.allOf(published, toNode.publish(scope.namespace(), target, action));
        everywhere.exceptionally(this::warn);
        return everywhere;
    }

    @Override
    public CompletableFuture<Gathered<Snapshot>> list(Scope scope, Target target) {
        CompletableFuture<Gathered<Snapshot>> own = surveys.list(partitionOf(scope.namespace()), scope, target);
        NodeBridge toNode = bridge;
        return toNode == null ? own : own.thenCombine(toNode.list(scope.namespace(), target), Gathered::and);
    }

    @Override
    public CompletableFuture<Gathered<Answer>> ask(Scope scope, Target target, Event event, Duration timeout) {
        CompletableFuture<Gathered<Answer>> own =
                surveys.ask(partitionOf(scope.namespace()), scope, target, event, timeout);
        NodeBridge toNode = bridge;
        return toNode == null
                ? own
                : own.thenCombine(toNode.ask(scope.namespace(), target, event, timeout), Gathered::and);
    }

    @Override
    public CompletionStage<Void> signal(String notice) {
        return partitions.get(0).submit(new Operation("signal", (Object) Packing.pack("signal", notice)));
    }

    @Override
    public CompletableFuture<List<Json>> consult(String key, Json question) {
        return surveys.consult(partitionOf(Scope.NODES.namespace()), key, question);
    }

    @Override
    public CompletionStage<Void> listen(Scope scope, String key) {
        CompletionStage<Void> routed = partitionOf(scope.namespace()).listen(Format.route(scope.namespace(), key));
        NodeBridge toNode = bridge;
        if (toNode == null || !key.equals(Target.EVERYONE_KEY)) {
            return routed;
        }
        return routed.thenAcceptBoth(toNode.listen(scope.namespace()), (none, neither) -> {});
    }

    @Override
    public void unlisten(Scope scope, String key) {
        partitionOf(scope.namespace()).unlisten(Format.route(scope.namespace(), key));
        NodeBridge toNode = bridge;
        if (toNode != null && key.equals(Target.EVERYONE_KEY)) {
            toNode.unlisten(scope.namespace());
        }
    }

    @Override
    public Store store() {
        return store;
    }

    @Override
    public History history() {
        return history;
    }

    @Override
    public boolean isCongested() {
        for (int i = 0; i < partitions.size(); i++) {
            if (partitions.get(i).isCongested()) {
                return true;
            }
        }
        return false;
    }

    @Override
    public boolean isAvailable() {
        return partitions.stream().allMatch(Partition::isReady);
    }

    @Override
    public void close() {
        NodeBridge toNode = bridge;
        if (toNode != null) {
            toNode.close();
        }
        partitions.forEach(Partition::close);
        timer.shutdownNow();
        connector.close();
    }

    private void join(RedisSettings settings) {
        partitions.forEach(Partition::start);
        timer.scheduleWithFixedDelay(
                () -> partitions.forEach(Partition::expire), EXPIRY_MILLIS, EXPIRY_MILLIS, TimeUnit.MILLISECONDS);
        timer.scheduleWithFixedDelay(history::expire, CACHE_SECONDS, CACHE_SECONDS, TimeUnit.SECONDS);
        String key = settings.bridgeKey();
        if (key != null) {
            NodeBridge toNode = new NodeBridge(key, settings, connector, node);
            bridge = toNode;
            toNode.start();
        }
    }

    private void receive(Partition partition, String sender, long offset, List<Value> message) {
        switch (Packing.text(message.get(0))) {
            case "action" -> {
                History.Entry entry = Format.toEntry(offset, message);
                String namespace = Packing.text(message.get(1));
                if (Packing.flag(message.get(2))) {
                    node.applyInOrder(namespace, entry.target(), entry.action(), offset);
                } else {
                    node.apply(namespace, entry.target(), entry.action());
                }
            }
            case "signal" -> node.signal(Packing.text(message.get(1)));
            default -> surveys.receive(partition, sender, message);
        }
    }

    /** An emit's stage is often ignored, so the log says it too, though not once for each. */
    private @Nullable Void warn(Throwable failure) {
        long last = lastWarning.get();
        long now = System.nanoTime();
        if (now - last >= WARNING_NANOS && lastWarning.compareAndSet(last, now)) {
            LOG.warn("Publishes are failing: {}", Futures.cause(failure).getMessage());
        }
        return null;
    }

    private Partition partitionOf(String name) {
        return partitions.get(indexOf(name));
    }

    /** Part of the stored format: Java fixes how a string's hash code is made. */
    private int indexOf(String name) {
        return Math.floorMod(name.hashCode(), partitions.size());
    }
}
