package dev.patchbay.redis.internal;

import static java.util.Objects.requireNonNull;

import dev.patchbay.internal.broker.History;
import dev.patchbay.internal.broker.StoredSession;
import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Scope;
import dev.patchbay.internal.model.Target;
import dev.patchbay.internal.model.Values;
import dev.patchbay.redis.internal.format.Format;
import dev.patchbay.redis.internal.format.Packing;
import dev.patchbay.redis.internal.partition.Operation;
import dev.patchbay.redis.internal.partition.Partition;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.msgpack.value.Value;

/** Sessions and histories in Redis. Results come through the inbox, which is what puts them in order. */
final class RedisHistory implements History {
    /** A claim's answer may be as large as the history, so few go in one batch. */
    private static final int CLAIM_WEIGHT = 64 << 10;

    private final Function<String, Partition> partitionOf;
    private final Values values;

    RedisHistory(Function<String, Partition> partitionOf, Values values) {
        this.partitionOf = partitionOf;
        this.values = values;
    }

    @Override
    public CompletableFuture<Optional<StoredSession>> load(Scope scope, String key) {
        return partitionOf
                .apply(scope.namespace())
                .request(new Operation("load", key))
                .thenApply(found -> {
                    if (found.isEmpty()) {
                        return Optional.empty();
                    }
                    // A session that was saved again after it had expired has no start, and needs none.
                    long start = found.get(1).isRawValue() ? Long.parseLong(Packing.text(found.get(1))) : 0;
                    return Optional.of(
                            Format.toSession(key, Packing.bytes(found.get(0))).startingAt(start));
                });
    }

    @Override
    public CompletionStage<Void> open(Scope scope, StoredSession session, Duration lifetime, LongConsumer inOrder) {
        return submit(
                scope,
                operation("open", session, lifetime, Format.routes(scope.namespace(), session.keys()))
                        .onResult(result -> inOrder.accept(Packing.number(result.get(0)))));
    }

    @Override
    public CompletionStage<Void> claim(
            Scope scope, StoredSession session, Duration lifetime, Consumer<Optional<Missed>> inOrder) {
        Operation claim = operation(
                "claim",
                session,
                lifetime,
                Format.routes(scope.namespace(), session.keys()),
                Format.route(scope.namespace(), session.clientId()),
                Format.order(scope, Target.of(Target.clientKey(session.clientId())), new Action.Replace()),
                requireNonNull(scope.journal()).name(),
                session.latest().through());
        return submit(
                scope,
                claim.weighing(CLAIM_WEIGHT)
                        .onResult(result ->
                                inOrder.accept(result.isEmpty() ? Optional.empty() : Optional.of(toMissed(result)))));
    }

    @Override
    public CompletionStage<Void> save(
            Scope scope, StoredSession session, Duration lifetime, boolean revive, LongConsumer inOrder) {
        return submit(
                scope,
                operation("save", session, lifetime, revive)
                        .onResult(result -> inOrder.accept(Packing.number(result.get(0)))));
    }

    @Override
    public void end(Scope scope, StoredSession session) {
        submit(scope, new Operation("finish", session.key(), session.owner()));
    }

    private Operation operation(String function, StoredSession session, Duration lifetime, Object... more) {
        Stream<Object> common =
                Stream.of(session.key(), session.owner(), Format.session(session, values), lifetime.toMillis());
        return new Operation(function, Stream.concat(common, Stream.of(more)).toArray());
    }

    private CompletionStage<Void> submit(Scope scope, Operation operation) {
        return partitionOf.apply(scope.namespace()).submit(operation);
    }

    private static Missed toMissed(List<Value> result) {
        List<Entry> entries = Packing.list(result.get(1)).stream()
                .map(Packing::list)
                .map(entry -> Format.toEntry(Packing.number(entry.get(0)), Packing.unpack(Packing.bytes(entry.get(1)))))
                .toList();
        return new Missed(entries, Packing.number(result.get(0)));
    }
}
