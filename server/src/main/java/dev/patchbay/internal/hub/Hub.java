package dev.patchbay.internal.hub;

import dev.patchbay.Patchbay;
import dev.patchbay.internal.admission.Bans;
import dev.patchbay.internal.admission.ConnectionCounts;
import dev.patchbay.internal.broker.Broker;
import dev.patchbay.internal.broker.BrokerFactory;
import dev.patchbay.internal.broker.LocalNode;
import dev.patchbay.internal.broker.Store;
import dev.patchbay.internal.broker.memory.MemoryBroker;
import dev.patchbay.internal.config.AppSettings;
import dev.patchbay.internal.errors.Failures;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.loop.Backlog;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.loop.Workers;
import dev.patchbay.internal.model.Target;
import dev.patchbay.internal.model.Values;
import dev.patchbay.internal.namespaces.LiveNamespace;
import dev.patchbay.internal.transport.Outboxes;
import dev.patchbay.internal.transport.RequestHead;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One server's model, as dialects and features see it. A connection enters it through {@link #open}. Thread-safe. */
public final class Hub {
    /** A loop that has not turned for this long is held by something that will not let go. */
    private static final int STUCK_MILLIS = 30_000;

    private final Patchbay server;
    private volatile boolean failed;
    private final List<Shard> shards;
    private final LocalClients clients;
    private final Node node;
    private final Outboxes outboxes;
    private final List<Runnable> closers = new CopyOnWriteArrayList<>();

    public Hub(AppSettings settings, Patchbay server, List<Loop> loops, Workers workers) {
        Backlog backlog = new Backlog(loops);
        Observers observers = new Observers();
        this.server = server;
        this.outboxes = new Outboxes(settings.limits(), loops);
        this.shards = loops.stream().map(Shard::new).toList();
        this.clients = new LocalClients(settings, shards, backlog, observers);
        Broker broker = startBroker(settings, clients, loops.get(0));
        try {
            this.node = new Node(settings, server, loops, workers, backlog, clients, broker, observers);
        } catch (RuntimeException misdeclared) {
            broker.close();
            throw misdeclared;
        }
        node.bans.start(clients::select);
        clients.signalListeners.add(node.bans::signalled);
        clients.onMissedActions = node.bans::catchUp;
        clients.willListeners.add(node.roomChanges::orphaned);
        clients.consultant = node.sessions::consulted;
        if (settings.namespaces().all().values().stream().anyMatch(namespace -> namespace.recovery() != null)) {
            node.sessions.start();
        }
        if (node.namespaces.haveInlineHandler()) {
            node.watchdog.start();
            closeLater(node.watchdog::stop);
        }
    }

    /** Refuses, before a handshake, a connection that there is no room for. */
    public void checkCapacity(RequestHead head) {
        node.checkNotDraining();
        node.connectionCounts.check(head);
    }

    /** Registers a connection. Called on its loop. */
    public Connection open(Loop loop, String dialect, RequestHead head, Connection.Wire wire) {
        return new Connection(node, shards.get(loop.index()), dialect, head, wire);
    }

    /** The namespace of that name, or null. */
    public @Nullable LiveNamespace find(String name) {
        return node.namespaces.find(name);
    }

    public CompletionStage<Void> disconnectUser(String userId) {
        return node.workers.offLoop(node.bans.ban(userId));
    }

    /** Refuses new connections and calls, lets running calls finish in time, and closes every connection. Blocks. */
    public void drain() {
        node.beginDraining();
        new Drain(shards, failed ? Duration.ZERO : node.settings.shutdownTimeout()).run();
        node.backlog.stopWaiting();
        node.broker.close();
        closers.forEach(Runnable::run);
    }

    /** Runs a step when the hub has drained. */
    public void closeLater(Runnable step) {
        closers.add(step);
    }

    public void observe(Observer observer) {
        node.observers.add(observer);
    }

    public void watchRooms(RoomWatcher watcher) {
        node.roomChanges.add(watcher);
    }

    public void listenToBroker(BrokerListener listener) {
        clients.brokerListeners.add(listener);
    }

    /** Runs a step for every client of this node, on its loop. */
    public void forEachMember(Consumer<Member> step) {
        clients.forEach(namespace -> true, Target.EVERYONE, client -> step.accept(client.member));
    }

    /** Passes a short notice to the signal listeners of every node. */
    public CompletionStage<Void> signal(String notice) {
        return node.broker.signal(notice);
    }

    /** Adds a listener, which is called on any thread and must not block. */
    public void onSignal(Consumer<String> listener) {
        clients.signalListeners.add(listener);
    }

    /** A loop cannot go on, so the node is neither live nor ready. */
    public void fail() {
        failed = true;
        node.beginDraining();
    }

    public boolean isLive() {
        return !failed && shards.stream().allMatch(shard -> shard.loop.now() - shard.loop.lastTick() < STUCK_MILLIS);
    }

    public boolean isReady() {
        return !node.isDraining() && node.broker.isAvailable();
    }

    public boolean isOnLoop() {
        return node.backlog.currentLoop() != null;
    }

    public ConnectionCounts connectionCounts() {
        return node.connectionCounts;
    }

    public Outboxes outboxes() {
        return outboxes;
    }

    public Bans bans() {
        return node.bans;
    }

    public Broker broker() {
        return node.broker;
    }

    /** This node's clients, for what no other node and no history is to know of. */
    public LocalNode localNode() {
        return clients;
    }

    public Store store() {
        return node.broker.store();
    }

    public AppSettings settings() {
        return node.settings;
    }

    public LimitSettings limits() {
        return node.limits;
    }

    public Values values() {
        return node.values;
    }

    public Failures failures() {
        return node.failures;
    }

    public Workers workers() {
        return node.workers;
    }

    public Patchbay server() {
        return server;
    }

    private static Broker startBroker(AppSettings settings, LocalNode local, Loop loop) {
        if (settings.cluster() == null) {
            return new MemoryBroker(local, loop, settings.limits());
        } else if (settings.cluster() instanceof BrokerFactory cluster) {
            return cluster.start(local);
        }
        throw new IllegalArgumentException("a Cluster cannot be your own class: use Redis.at(url) of patchbay-redis");
    }
}
