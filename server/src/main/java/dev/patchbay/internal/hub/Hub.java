package dev.patchbay.internal.hub;

import static java.util.Objects.requireNonNull;

import dev.patchbay.Patchbay;
import dev.patchbay.Refusal;
import dev.patchbay.internal.broker.Broker;
import dev.patchbay.internal.broker.BrokerFactory;
import dev.patchbay.internal.broker.Store;
import dev.patchbay.internal.broker.memory.MemoryBroker;
import dev.patchbay.internal.config.AppSettings;
import dev.patchbay.internal.config.NamespaceSettings;
import dev.patchbay.internal.config.support.PatternTable;
import dev.patchbay.internal.errors.Failures;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.loop.Workers;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Unavailable;
import dev.patchbay.internal.model.Values;
import dev.patchbay.internal.transport.Outboxes;
import dev.patchbay.internal.transport.RequestHead;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What all of one server's connections share. Dialects enter the model through {@link #open}. Thread-safe. */
public final class Hub {
    private final AppSettings settings;
    private final Patchbay server;
    private final Values values;
    private final Failures failures;
    private final Map<NamespaceSettings, Definition> definitions = new HashMap<>();
    /** Those with a fixed name, which their clients share. */
    private final Map<String, LiveNamespace> fixedNamespaces = new ConcurrentHashMap<>();

    private final List<Shard> shards;
    private final Workers workers;
    private final Backlog backlog = new Backlog();
    private final LocalClients localNode = new LocalClients(this);
    private final Broker broker;
    private final ConnectionCounts connectionCounts;
    private final Outboxes outboxes;
    private final Expulsions expulsions = new Expulsions(this);
    private final List<Runnable> closers = new CopyOnWriteArrayList<>();

    /** Replaced, never changed. Mostly empty. */
    private volatile List<Observer> observers = List.of();

    private final AtomicLong lastArrival = new AtomicLong();
    private final List<Consumer<String>> signalListeners = new CopyOnWriteArrayList<>();
    private volatile boolean draining;

    public Hub(AppSettings settings, Patchbay server, List<Loop> loops, Workers workers) {
        this.settings = settings;
        this.server = server;
        this.workers = workers;
        this.connectionCounts = new ConnectionCounts(settings.limits());
        this.outboxes = new Outboxes(settings.limits(), loops);
        signalListeners.add(expulsions::onSignal);
        this.values = new Values(settings.mapper());
        this.failures = new Failures(settings.exceptionMappers(), values);
        this.shards = loops.stream().map(Shard::new).toList();

        for (NamespaceSettings namespace : settings.namespaces().all().values()) {
            definitions.put(namespace, new Definition(namespace, settings, values, workers));
        }
        if (settings.cluster() != null && !(settings.cluster() instanceof BrokerFactory)) {
            throw new IllegalArgumentException(
                    "a Cluster cannot be your own class: use Redis.at(url) of patchbay-redis");
        }
        // Last, because a cluster may deliver at once.
        this.broker = settings.cluster() instanceof BrokerFactory cluster
                ? cluster.start(localNode)
                : new MemoryBroker(localNode, loops.get(0), settings.limits());
        if (definitions.values().stream().anyMatch(Definition::hasInlineHandler)) {
            LoopWatchdog watchdog = new LoopWatchdog(shards);
            watchdog.start();
            closeLater(watchdog::stop);
        }
    }

    /** Refuses, before a handshake, a connection that there is no room for. */
    public void checkCapacity(RequestHead head) {
        checkNotDraining();
        connectionCounts.check(head);
    }

    /** Registers a connection. Called on its loop. */
    public Connection open(Loop loop, String dialect, RequestHead head, Connection.Wire wire) {
        connectionCounts.count(dialect, head, 1);
        Connection connection = new Connection(this, shards.get(loop.index()), dialect, head, wire);
        connection.shard().connections.add(connection);
        return connection;
    }

    /** The namespace of that name, or null. It holds no state, so one made for a pattern needs no cleaning up. */
    public @Nullable LiveNamespace find(String name) {
        PatternTable.Found<NamespaceSettings> found = settings.namespaces().find(name);
        if (found == null) {
            return null;
        }
        return found.match().pattern().isLiteral()
                ? fixedNamespaces.computeIfAbsent(name, any -> bind(found))
                : bind(found);
    }

    /** Refuses new connections and calls, lets running calls finish in time, and closes every connection. Blocks. */
    public void drain() {
        draining = true;
        new Drain(shards, settings.shutdownTimeout()).run();
        backlog.stopWaiting();
        broker.close();
        closers.forEach(Runnable::run);
    }

    /** Runs a step when the hub has drained. */
    public void closeLater(Runnable step) {
        closers.add(step);
    }

    public synchronized void observe(Observer observer) {
        observers = Stream.concat(observers.stream(), Stream.of(observer)).toList();
    }

    public ConnectionCounts connectionCounts() {
        return connectionCounts;
    }

    public Outboxes outboxes() {
        return outboxes;
    }

    public Expulsions expulsions() {
        return expulsions;
    }

    public boolean isReady() {
        return !draining && broker.isAvailable();
    }

    public Store store() {
        return broker.store();
    }

    /** Passes a short notice to the signal listeners of every node. */
    public CompletionStage<Void> signal(String notice) {
        return broker.signal(notice);
    }

    /** Adds a listener, which is called on any thread and must not block. */
    public void onSignal(Consumer<String> listener) {
        signalListeners.add(listener);
    }

    public AppSettings settings() {
        return settings;
    }

    public LimitSettings limits() {
        return settings.limits();
    }

    public Values values() {
        return values;
    }

    public Failures failures() {
        return failures;
    }

    public Workers workers() {
        return workers;
    }

    public Patchbay server() {
        return server;
    }

    public boolean isOnLoop() {
        return currentLoop() != null;
    }

    @Nullable
    Loop currentLoop() {
        for (int i = 0; i < shards.size(); i++) {
            if (shards.get(i).loop.isCurrent()) {
                return shards.get(i).loop;
            }
        }
        return null;
    }

    void checkNotDraining() {
        if (draining) {
            throw new Unavailable("the server is shutting down");
        }
    }

    List<Observer> observers() {
        return observers;
    }

    void closed(Connection connection, RequestHead head) {
        connectionCounts.count(connection.dialect(), head, -1);
        connection.shard().connections.remove(connection);
    }

    /** Checks an outgoing event's name and turns its arguments into JSON, on the caller's thread. */
    Event event(String name, @Nullable Object @Nullable [] arguments, boolean droppable) {
        if (NamespaceSettings.isReserved(name)) {
            throw new Refusal("'" + name + "' is a reserved event name");
        }
        return new Event(limits().checkName("an event", name), values.arguments(arguments), droppable);
    }

    boolean isBacklogged() {
        return backlog.isFull() || broker.isCongested();
    }

    /** Makes a thread wait while the loops or the broker are too far behind. A loop itself never waits. */
    void awaitRoomInBacklog() {
        if (isBacklogged() && !isOnLoop()) {
            backlog.awaitRoom(broker::isCongested);
        }
    }

    /** Microseconds of the wall clock, never the same twice, which puts the clients of all nodes in order. */
    long nextArrival() {
        long now = System.currentTimeMillis() * 1000;
        return lastArrival.updateAndGet(last -> Math.max(last + 1, now));
    }

    List<Consumer<String>> signalListeners() {
        return signalListeners;
    }

    List<Shard> shards() {
        return shards;
    }

    Backlog backlog() {
        return backlog;
    }

    Broker broker() {
        return broker;
    }

    public LocalClients localNode() {
        return localNode;
    }

    private LiveNamespace bind(PatternTable.Found<NamespaceSettings> found) {
        return new LiveNamespace(this, requireNonNull(definitions.get(found.value())), found.match());
    }
}
