package dev.patchbay.internal.hub;

import dev.patchbay.internal.broker.Delivery;
import dev.patchbay.internal.broker.LocalNode;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.loop.Futures;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Scope;
import dev.patchbay.internal.model.Snapshot;
import dev.patchbay.internal.model.Target;
import dev.patchbay.internal.model.Values;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** This node's clients, as a broker reaches them: one job for each loop, and no lock. Thread-safe. */
public final class LocalClients implements LocalNode {
    private final Hub hub;

    LocalClients(Hub hub) {
        this.hub = hub;
    }

    @Override
    public void apply(String namespace, Target target, Action action) {
        List<Shard> shards = hub.shards();
        int size = action.size();
        Loop current = hub.currentLoop();
        for (int i = 0; i < shards.size(); i++) {
            Shard shard = shards.get(i);
            if (shard.loop != current) {
                hub.backlog().post(current, shard.loop, size, () -> applyOn(shard, namespace, target, action));
            }
        }
        if (current != null) {
            applyOn(shards.get(current.index()), namespace, target, action);
        }
    }

    @Override
    public void applyInOrder(String namespace, Target target, Action action, long offset) {
        Action placed = action instanceof Action.Emit emit
                ? new Action.Emit(emit.event().at(offset, action.isKept()))
                : action;
        Loop current = hub.currentLoop();
        for (Shard shard : hub.shards()) {
            hub.backlog().post(current, shard.loop, action.size(), () -> {
                Rooms rooms = shard.namespaces.get(namespace);
                if (rooms != null) {
                    rooms.position = Math.max(rooms.position, offset);
                    applyOn(shard, namespace, target, placed);
                }
            });
        }
    }

    @Override
    public CompletableFuture<List<Snapshot>> list(Scope scope, Target target) {
        return gather(scope, target, 0, Member::snapshot);
    }

    @Override
    public void applyToSame(String namespace, Target target, List<Action> actions) {
        for (Shard shard : hub.shards()) {
            hub.backlog()
                    .run(
                            shard.loop,
                            0,
                            () -> select(shard, namespace, target).forEach(member -> actions.forEach(member::apply)));
        }
    }

    @Override
    public CompletableFuture<List<CompletableFuture<Delivery.Answer>>> askEach(
            Scope scope, Target target, Event event, Duration timeout) {
        return gather(
                scope,
                target,
                event.size(),
                member -> member.ask(event, timeout)
                        .handle((values, failure) -> new Delivery.Answer(member.id(), values)));
    }

    @Override
    public void signal(String notice) {
        hub.signalListeners().forEach(listener -> listener.accept(notice));
    }

    @Override
    public void missedActions(Predicate<String> namespaces) {
        forEach(namespaces, Target.EVERYONE, Member::missedActions);
    }

    @Override
    public void missedOutsideHistory(Predicate<String> namespaces) {
        forEach(namespaces, Target.EVERYONE, Member::tellOfGap);
    }

    /** Runs a step for the chosen clients of every namespace, on their loops. */
    public void forEach(Target target, Consumer<Member> step) {
        forEach(namespace -> true, target, step);
    }

    @Override
    public void orphaned(String namespace, String will) {
        LiveNamespace found = hub.find(namespace);
        if (found != null) {
            found.definition().roomWatch.orphaned(found, will);
        }
    }

    @Override
    public CompletableFuture<?> barrier() {
        return Futures.all(hub.shards().stream()
                .map(shard -> CompletableFuture.runAsync(() -> {}, shard.loop))
                .toList());
    }

    @Override
    public void awaitRoom() {
        hub.backlog().awaitRoom(() -> false);
    }

    @Override
    public List<String> fixedNamespaces() {
        return hub.settings().namespaces().all().keySet().stream()
                .filter(name -> !name.contains("{"))
                .toList();
    }

    @Override
    public Values values() {
        return hub.values();
    }

    @Override
    public LimitSettings limits() {
        return hub.limits();
    }

    private void forEach(Predicate<String> namespaces, Target target, Consumer<Member> step) {
        for (Shard shard : hub.shards()) {
            shard.loop.execute(() -> List.copyOf(shard.namespaces.keySet()).stream()
                    .filter(namespaces)
                    .forEach(namespace -> select(shard, namespace, target).forEach(step)));
        }
    }

    private <T> CompletableFuture<List<T>> gather(
            Scope scope, Target target, int size, Function<Member, T> fromMember) {
        List<CompletableFuture<List<T>>> parts = new ArrayList<>();
        for (Shard shard : hub.shards()) {
            // With recovery, earlier actions are always in the queue, even on the loop's own thread.
            Executor loop = scope.journal() == null
                    ? job -> hub.backlog().run(shard.loop, size, job)
                    : job -> hub.backlog().post(shard.loop, size, job);
            Supplier<List<T>> visit = () -> select(shard, scope.namespace(), target).stream()
                    .map(fromMember)
                    .toList();
            parts.add(CompletableFuture.supplyAsync(visit, loop));
        }
        return Futures.all(parts)
                .thenApply(lists -> lists.stream().flatMap(List::stream).toList());
    }

    private void applyOn(Shard shard, String namespace, Target target, Action action) {
        Rooms rooms = shard.namespaces.get(namespace);
        if (rooms != null && action instanceof Action.Emit emit) {
            // An event from outside the history still needs an offset, or a client would take its last string for one.
            boolean unplaced = emit.event().offset() == 0 && rooms.position > 0;
            Event event = unplaced ? emit.event().at(rooms.position, false) : emit.event();
            rooms.forEach(target, member -> member.deliver(event));
            for (Observer observer : hub.observers()) {
                if (observer.wantsDeliveries()) {
                    rooms.forEach(target, member -> observer.delivered(member, event));
                }
            }
        } else {
            // On a copy, because these actions change the rooms.
            select(shard, namespace, target).forEach(member -> member.apply(action));
        }
    }

    private static List<Member> select(Shard shard, String namespace, Target target) {
        Rooms rooms = shard.namespaces.get(namespace);
        List<Member> members = new ArrayList<>();
        if (rooms != null) {
            rooms.forEach(target, members::add);
        }
        return members;
    }
}
