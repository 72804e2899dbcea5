package dev.patchbay.internal.hub;

import dev.patchbay.internal.broker.Delivery;
import dev.patchbay.internal.broker.LocalNode;
import dev.patchbay.internal.config.AppSettings;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.loop.Backlog;
import dev.patchbay.internal.loop.Futures;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Scope;
import dev.patchbay.internal.model.Snapshot;
import dev.patchbay.internal.model.Target;
import dev.patchbay.internal.model.Values;
import dev.patchbay.internal.rooms.RoomIndex;
import dev.patchbay.internal.wire.Json;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** This node's clients, reached by one job for each loop and no lock. Thread-safe. */
final class LocalClients implements LocalNode {
    private static final Logger LOG = LoggerFactory.getLogger(LocalClients.class);

    private final AppSettings settings;
    private final Values values;
    private final List<Shard> shards;
    private final Backlog backlog;
    private final Observers observers;

    /** These are added once the hub is whole, and so before there is a client for them to act on. */
    final List<Consumer<String>> signalListeners = new CopyOnWriteArrayList<>();

    final List<BiConsumer<String, String>> willListeners = new CopyOnWriteArrayList<>();

    final List<BrokerListener> brokerListeners = new CopyOnWriteArrayList<>();

    volatile Function<Json, CompletableFuture<Json>> consultant =
            question -> CompletableFuture.completedFuture(Json.NULL);

    volatile Runnable onMissedActions = () -> {};

    LocalClients(AppSettings settings, List<Shard> shards, Backlog backlog, Observers observers) {
        this.settings = settings;
        this.values = new Values(settings.mapper());
        this.shards = shards;
        this.backlog = backlog;
        this.observers = observers;
    }

    @Override
    public void apply(String namespace, Target target, Action action) {
        tellListeners(namespace, target, action);
        int size = action.size();
        Loop current = backlog.currentLoop();
        for (int i = 0; i < shards.size(); i++) {
            Shard shard = shards.get(i);
            if (shard.loop != current) {
                backlog.post(current, shard.loop, size, () -> applyOn(shard, namespace, target, action, 0));
            }
        }
        if (current != null) {
            applyOn(shards.get(current.index()), namespace, target, action, 0);
        }
    }

    @Override
    public void applyInOrder(String namespace, Target target, Action action, long offset) {
        tellListeners(namespace, target, action);
        Action placed = action.at(offset);
        int size = action.size();
        Loop current = backlog.currentLoop();
        for (Shard shard : shards) {
            backlog.post(current, shard.loop, size, () -> applyOn(shard, namespace, target, placed, offset));
        }
    }

    @Override
    public void applyToSame(String namespace, Target target, List<Action> actions) {
        for (Shard shard : shards) {
            backlog.run(
                    shard.loop,
                    0,
                    () -> shard.rooms.select(namespace, target).forEach(client -> actions.forEach(client::apply)));
        }
    }

    @Override
    public CompletableFuture<List<Snapshot>> list(Scope scope, Target target) {
        return gather(scope, target, 0, client -> client.member.snapshot());
    }

    @Override
    public CompletableFuture<List<CompletableFuture<Delivery.Answer>>> askEach(
            Scope scope, Target target, Event event, Duration timeout) {
        return gather(
                scope,
                target,
                event.size(),
                client -> client.ask(event, timeout)
                        .handle((answer, failure) -> new Delivery.Answer(client.id(), answer)));
    }

    @Override
    public void signal(String notice) {
        signalListeners.forEach(listener -> listener.accept(notice));
    }

    @Override
    public CompletableFuture<Json> consulted(Json question) {
        return consultant.apply(question);
    }

    @Override
    public void missedActions(Predicate<String> namespaces) {
        brokerListeners.forEach(listener -> listener.missedActions(namespaces));
        forEach(namespaces, Target.EVERYONE, Membership::missedActions);
        onMissedActions.run();
    }

    @Override
    public void missedOutsideHistory(Predicate<String> namespaces) {
        forEach(namespaces, Target.EVERYONE, Membership::tellOfGap);
    }

    @Override
    public void missedBy(String namespace, Target target) {
        forEach(namespace::equals, target, Membership::tellOfGap);
    }

    @Override
    public void peerLost(Predicate<String> namespaces) {
        brokerListeners.forEach(listener -> listener.peerLost(namespaces));
    }

    @Override
    public void orphaned(String namespace, String will) {
        willListeners.forEach(listener -> listener.accept(namespace, will));
    }

    @Override
    public CompletableFuture<?> barrier() {
        return Futures.all(shards.stream()
                .map(shard -> CompletableFuture.runAsync(() -> {}, shard.loop))
                .toList());
    }

    @Override
    public void awaitRoom() {
        backlog.awaitRoom(() -> false);
    }

    @Override
    public List<String> fixedNamespaces() {
        return settings.namespaces().all().keySet().stream()
                .filter(name -> !name.contains("{"))
                .toList();
    }

    @Override
    public Values values() {
        return values;
    }

    @Override
    public LimitSettings limits() {
        return settings.limits();
    }

    /** Runs a step for the chosen clients of some namespaces, on their loops. */
    void forEach(Predicate<String> namespaces, Target target, Consumer<Membership> step) {
        for (Shard shard : shards) {
            shard.loop.execute(() -> shard.rooms.namespaces().stream()
                    .filter(namespaces)
                    .forEach(namespace -> shard.rooms.select(namespace, target).forEach(step)));
        }
    }

    /** One loop's chosen clients of every namespace. On that loop. */
    List<Membership> select(Loop loop, Target target) {
        Shard shard = shards.get(loop.index());
        return shard.rooms.namespaces().stream()
                .flatMap(namespace -> shard.rooms.select(namespace, target).stream())
                .toList();
    }

    private void tellListeners(String namespace, Target target, Action action) {
        if (!brokerListeners.isEmpty() && action instanceof Action.Emit emit) {
            for (BrokerListener listener : brokerListeners) {
                listener.emitted(namespace, target, emit);
            }
        }
    }

    private <T> CompletableFuture<List<T>> gather(
            Scope scope, Target target, int size, Function<Membership, T> fromClient) {
        List<CompletableFuture<List<T>>> parts = new ArrayList<>();
        for (Shard shard : shards) {
            // With recovery, earlier actions are always in the queue, even on the loop's own thread.
            Executor loop = scope.journal() == null
                    ? job -> backlog.run(shard.loop, size, job)
                    : job -> backlog.post(shard.loop, size, job);
            Supplier<List<T>> visit = () -> shard.rooms.select(scope.namespace(), target).stream()
                    .map(fromClient)
                    .toList();
            parts.add(CompletableFuture.supplyAsync(visit, loop));
        }
        return Futures.all(parts)
                .thenApply(lists -> lists.stream().flatMap(List::stream).toList());
    }

    /** The offset is 0 for an action from outside the history. */
    private void applyOn(Shard shard, String namespace, Target target, Action action, long offset) {
        RoomIndex<Membership> rooms = shard.rooms.of(namespace);
        if (rooms == null) {
            return;
        }
        rooms.advance(offset);
        if (action instanceof Action.Emit emit) {
            broadcast(rooms, target, emit.event());
        } else {
            rooms.select(target).forEach(client -> client.apply(action));
        }
    }

    private void broadcast(RoomIndex<Membership> rooms, Target target, Event emitted) {
        // An event from outside the history still needs an offset, or a client would take its last string for one.
        boolean unplaced = emitted.offset() == 0 && rooms.position() > 0;
        Event event = unplaced ? emitted.at(rooms.position(), false) : emitted;
        try {
            rooms.forEach(target, new Broadcast(event, target));
        } catch (RuntimeException | Error failure) {
            // There is no telling who has got the event, and the next one would hide the hole.
            LOG.error("The event '{}' could not be sent. Its recipients are told of a gap.", event.name(), failure);
            rooms.select(target).forEach(Membership::lostEvent);
            return;
        }
        if (observers.wantsDeliveries()) {
            rooms.forEach(target, client -> observers.delivered(client.member, event));
        }
    }
}
