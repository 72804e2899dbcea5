package dev.patchbay.internal.hub;

import dev.patchbay.internal.loop.Futures;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;

/** This node's clients, as a broker reaches them: one job for each loop, and no lock. Thread-safe. */
public final class LocalNode {
    private final Hub hub;

    LocalNode(Hub hub) {
        this.hub = hub;
    }

    public void apply(String namespace, Target target, Action action) {
        List<Shard> shards = hub.shards();
        int size = action.size();
        Shard own = null;
        for (int i = 0; i < shards.size(); i++) {
            Shard shard = shards.get(i);
            if (shard.loop.isCurrent()) {
                own = shard;
            } else {
                hub.backlog().post(shard.loop, size, () -> applyOn(shard, namespace, target, action));
            }
        }
        // Last, so that the other loops work meanwhile.
        if (own != null) {
            applyOn(own, namespace, target, action);
        }
    }

    public void signal(String notice) {
        hub.signalListeners().forEach(listener -> listener.accept(notice));
    }

    public CompletableFuture<List<Snapshot>> list(String namespace, Target target) {
        return gather(namespace, target, 0, member -> CompletableFuture.completedFuture(member.snapshot()));
    }

    public CompletableFuture<List<Delivery.Answer>> ask(
            String namespace, Target target, Event event, Duration timeout) {
        return gather(
                namespace,
                target,
                event.size(),
                member -> member.askNow(event, timeout)
                        .handle((values, failure) -> new Delivery.Answer(member.id(), values)));
    }

    private <T> CompletableFuture<List<T>> gather(
            String namespace, Target target, int size, Function<Member, CompletableFuture<T>> fromMember) {
        List<CompletableFuture<List<T>>> parts = new ArrayList<>();
        for (Shard shard : hub.shards()) {
            Executor loop = job -> hub.backlog().run(shard.loop, size, job);
            parts.add(CompletableFuture.supplyAsync(
                            () -> select(shard, namespace, target).stream()
                                    .map(fromMember)
                                    .toList(),
                            loop)
                    .thenCompose(Futures::all));
        }
        return Futures.all(parts)
                .thenApply(lists -> lists.stream().flatMap(List::stream).toList());
    }

    private static void applyOn(Shard shard, String namespace, Target target, Action action) {
        Rooms rooms = shard.namespaces.get(namespace);
        if (rooms != null && action instanceof Action.Emit emit) {
            Event event = emit.event();
            rooms.forEach(target, member -> member.deliver(event));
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
