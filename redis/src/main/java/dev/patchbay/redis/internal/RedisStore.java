package dev.patchbay.redis.internal;

import dev.patchbay.internal.broker.Store;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.redis.internal.format.Format;
import dev.patchbay.redis.internal.format.Packing;
import dev.patchbay.redis.internal.partition.Operation;
import dev.patchbay.redis.internal.partition.Partition;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.msgpack.value.Value;

/** The store in Redis. Its operations go in batches like all others, so a retry never takes a ticket twice. */
final class RedisStore implements Store {
    private final Function<String, Partition> partitionOf;

    RedisStore(Function<String, Partition> partitionOf) {
        this.partitionOf = partitionOf;
    }

    @Override
    public CompletableFuture<Void> put(String key, Json value, Duration lifetime) {
        return partitionOf.apply(key).submit(new Operation("put", key, pack(value), lifetime.toMillis()).onValue(key));
    }

    @Override
    public CompletableFuture<Optional<Json>> putIfAbsent(String key, Json value, Duration lifetime) {
        return read(key, new Operation("claimValue", key, pack(value), lifetime.toMillis()));
    }

    @Override
    public CompletableFuture<Optional<Json>> get(String key) {
        return read(key, new Operation("get", key));
    }

    @Override
    public CompletableFuture<Optional<Json>> renew(String key, Duration lifetime) {
        return read(key, new Operation("renew", key, lifetime.toMillis()));
    }

    @Override
    public CompletableFuture<Optional<Json>> take(String key) {
        return read(key, new Operation("take", key));
    }

    private CompletableFuture<Optional<Json>> read(String key, Operation operation) {
        return partitionOf
                .apply(key)
                .request(operation.onValue(key))
                .thenApply(result -> Optional.of(result.get(0))
                        .filter(Value::isRawValue)
                        .map(stored -> Format.toJson(Packing.unpack(Packing.bytes(stored)))));
    }

    private static byte[] pack(Json value) {
        return Packing.pack(Format.json(value).toArray());
    }
}
