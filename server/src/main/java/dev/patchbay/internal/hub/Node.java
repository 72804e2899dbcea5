package dev.patchbay.internal.hub;

import dev.patchbay.Patchbay;
import dev.patchbay.internal.admission.Bans;
import dev.patchbay.internal.admission.ConnectionCounts;
import dev.patchbay.internal.broker.Broker;
import dev.patchbay.internal.broker.LocalNode;
import dev.patchbay.internal.calls.LoopWatchdog;
import dev.patchbay.internal.config.AppSettings;
import dev.patchbay.internal.errors.Failures;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.loop.Backlog;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.loop.Workers;
import dev.patchbay.internal.model.Unavailable;
import dev.patchbay.internal.model.Values;
import dev.patchbay.internal.namespaces.Namespaces;
import dev.patchbay.internal.namespaces.Publisher;
import dev.patchbay.internal.recovery.Sessions;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** The parts that all of a node's connections share. Thread-safe. */
final class Node {
    final LimitSettings limits;
    final Values values;
    final Failures failures;
    final Workers workers;
    final Backlog backlog;
    final Broker broker;
    final Observers observers;
    final Publisher publisher;
    final Namespaces namespaces;
    final RoomChanges roomChanges;
    final Bans bans;
    final Sessions sessions;
    final ConnectionCounts connectionCounts;
    final LoopWatchdog watchdog;
    final AppSettings settings;

    private final AtomicLong lastArrival = new AtomicLong();
    private volatile boolean draining;

    Node(
            AppSettings settings,
            Patchbay server,
            List<Loop> loops,
            Workers workers,
            Backlog backlog,
            LocalNode local,
            Broker broker,
            Observers observers) {
        this.settings = settings;
        this.limits = settings.limits();
        this.values = local.values();
        this.failures = new Failures(settings.exceptionMappers(), values);
        this.workers = workers;
        this.backlog = backlog;
        this.broker = broker;
        this.observers = observers;
        this.watchdog = new LoopWatchdog(loops);
        this.publisher = new Publisher(local, broker, backlog, workers, observers::emitted);
        this.namespaces = new Namespaces(settings, server, publisher, failures, watchdog);
        this.roomChanges = new RoomChanges(broker, namespaces, observers);
        this.bans = new Bans(broker, settings, loops, this::nextArrival);
        this.sessions = new Sessions(broker, bans, limits, values, loops);
        this.connectionCounts = new ConnectionCounts(limits);
    }

    void beginDraining() {
        draining = true;
    }

    boolean isDraining() {
        return draining;
    }

    void checkNotDraining() {
        if (draining) {
            throw new Unavailable("the server is shutting down");
        }
    }

    /** Microseconds of the wall clock, never the same twice, which puts the clients of all nodes in order. */
    long nextArrival() {
        long now = System.currentTimeMillis() * 1000;
        return lastArrival.updateAndGet(last -> Math.max(last + 1, now));
    }
}
