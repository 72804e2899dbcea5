package dev.patchbay.internal.namespaces;

import dev.patchbay.Refusal;
import dev.patchbay.internal.broker.Broker;
import dev.patchbay.internal.broker.Delivery;
import dev.patchbay.internal.broker.LocalDelivery;
import dev.patchbay.internal.broker.LocalNode;
import dev.patchbay.internal.config.NamespaceSettings;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.loop.Backlog;
import dev.patchbay.internal.loop.Workers;
import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Values;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The way from the application's threads to the broker, which makes them wait while it is behind. Thread-safe. */
public final class Publisher {
    final LimitSettings limits;
    final Values values;
    final Workers workers;
    final Broker broker;
    final Delivery local;
    private final Backlog backlog;
    private final Consumer<NamespaceSettings> onEmit;

    public Publisher(
            LocalNode node, Broker broker, Backlog backlog, Workers workers, Consumer<NamespaceSettings> onEmit) {
        this.limits = node.limits();
        this.values = node.values();
        this.workers = workers;
        this.broker = broker;
        this.local = new LocalDelivery(node);
        this.backlog = backlog;
        this.onEmit = onEmit;
    }

    /** Checks an outgoing event's name and turns its arguments into JSON, on the caller's thread. */
    public Event event(String name, @Nullable Object @Nullable [] arguments, boolean droppable) {
        if (NamespaceSettings.isReserved(name)) {
            throw new Refusal("'" + name + "' is a reserved event name");
        }
        return new Event(limits.checkName("an event", name), values.arguments(arguments), droppable);
    }

    /** The same, for an event that is about to be emitted. */
    public Action emission(
            NamespaceSettings namespace, String name, @Nullable Object @Nullable [] arguments, boolean droppable) {
        Action emit = new Action.Emit(event(name, arguments, droppable));
        onEmit.accept(namespace);
        return emit;
    }

    public boolean isBacklogged() {
        return backlog.isFull() || broker.isCongested();
    }

    /** Makes a thread wait while the loops or the broker are too far behind. A loop itself never waits. */
    public void awaitRoom() {
        if (isBacklogged() && backlog.currentLoop() == null) {
            backlog.awaitRoom(broker::isCongested);
        }
    }
}
