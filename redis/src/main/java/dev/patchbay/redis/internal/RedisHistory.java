package dev.patchbay.redis.internal;

import static java.util.Objects.requireNonNull;

import dev.patchbay.internal.broker.History;
import dev.patchbay.internal.broker.ReplayCache;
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
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
    /** Roughly the work of a claim or of finding a page, as a share of a batch: Redis does nothing else meanwhile. */
    private static final int SEARCH_WEIGHT = 8 << 10;

    private final Function<String, Partition> partitionOf;
    private final Values values;
    private final ReplayCache cache = new ReplayCache();

    RedisHistory(Function<String, Partition> partitionOf, Values values) {
        this.partitionOf = partitionOf;
        this.values = values;
    }

    @Override
    public CompletableFuture<Optional<StoredSession>> load(Scope scope, String key) {
        return request(scope, new Operation("load", key).onSession(key)).thenApply(found -> {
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
    public CompletionStage<Void> claim(Scope scope, StoredSession session, Duration lifetime, Consumer<Claim> inOrder) {
        Operation claim = operation(
                "claim",
                session,
                lifetime,
                Format.routes(scope.namespace(), session.keys()),
                Format.route(scope.namespace(), session.clientId()),
                Format.order(scope, Target.of(Target.clientKey(session.clientId())), new Action.Replace()),
                requireNonNull(scope.journal()).name(),
                session.latest().through());
        return submit(scope, claim.weighing(SEARCH_WEIGHT).onResult(result -> inOrder.accept(toClaim(result))));
    }

    /** Finds the offsets first, and then fetches only the events that no other client of this node has just had. */
    @Override
    public CompletableFuture<Optional<Page>> read(Scope scope, List<String> keys, long after, long through) {
        Operation search = new Operation(
                "page",
                requireNonNull(scope.journal()).name(),
                Format.routes(scope.namespace(), keys),
                after,
                through,
                PAGE_EVENTS);
        return request(scope, search.weighing(SEARCH_WEIGHT)).thenCompose(found -> {
            if (found.isEmpty()) {
                return CompletableFuture.completedFuture(Optional.empty());
            }
            List<Long> offsets =
                    Packing.list(found.get(1)).stream().map(Packing::number).toList();
            return fetch(scope, offsets, Packing.number(found.get(0)));
        });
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
        submit(scope, new Operation("finish", session.key(), session.owner()).onSession(session.key()));
    }

    /** Frees the events that were replayed a while ago. */
    void expire() {
        cache.expire();
    }

    private CompletableFuture<Optional<Page>> fetch(Scope scope, List<Long> offsets, long through) {
        Map<Long, Entry> known = new HashMap<>();
        List<Long> wanted = new ArrayList<>();
        int size = 0;
        for (int i = 0; i < offsets.size() && size < PAGE_BYTES; i++) {
            Entry entry = cache.find(scope.namespace(), offsets.get(i));
            if (entry == null) {
                wanted.add(offsets.get(i));
            } else {
                known.put(entry.offset(), entry);
                size += entry.action().size();
            }
        }
        if (wanted.isEmpty()) {
            return CompletableFuture.completedFuture(Optional.of(pageOf(offsets, known, through)));
        }
        Operation entries =
                new Operation("entries", requireNonNull(scope.journal()).name(), wanted, PAGE_BYTES);
        return request(scope, entries.weighing(PAGE_BYTES)).thenApply(found -> {
            toEntries(found).forEach(entry -> known.put(entry.offset(), cache.share(scope.namespace(), entry)));
            return found.isEmpty() ? Optional.empty() : Optional.of(pageOf(offsets, known, through));
        });
    }

    /** The entries of the first offsets, as far as they are known and fit a page. The first is known. */
    private static Page pageOf(List<Long> offsets, Map<Long, Entry> known, long through) {
        List<Entry> entries = new ArrayList<>();
        int size = 0;
        for (Long offset : offsets) {
            Entry entry = known.get(offset);
            if (entry == null || size >= PAGE_BYTES) {
                return new Page(entries, entries.get(entries.size() - 1).offset());
            }
            entries.add(entry);
            size += entry.action().size();
        }
        return new Page(entries, through);
    }

    private CompletableFuture<List<Value>> request(Scope scope, Operation operation) {
        return partitionOf.apply(scope.namespace()).request(operation);
    }

    private Operation operation(String function, StoredSession session, Duration lifetime, Object... more) {
        Stream<Object> common =
                Stream.of(session.key(), session.owner(), Format.session(session, values), lifetime.toMillis());
        return new Operation(function, Stream.concat(common, Stream.of(more)).toArray()).onSession(session.key());
    }

    private CompletionStage<Void> submit(Scope scope, Operation operation) {
        return partitionOf.apply(scope.namespace()).submit(operation);
    }

    private static Claim toClaim(List<Value> result) {
        String formerOwner = Packing.text(result.get(0));
        if (result.size() == 1) {
            return new Claim(formerOwner, null);
        }
        return new Claim(
                formerOwner,
                new Missed(
                        toEntries(Packing.list(result.get(2))),
                        Packing.number(result.get(3)),
                        Packing.number(result.get(1))));
    }

    private static List<Entry> toEntries(List<Value> entries) {
        return entries.stream()
                .map(Packing::list)
                .map(entry -> Format.toEntry(Packing.number(entry.get(0)), Packing.unpack(Packing.bytes(entry.get(1)))))
                .toList();
    }
}
