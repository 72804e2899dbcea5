package dev.patchbay.redis.internal.partition;

import dev.patchbay.redis.internal.format.Packing;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.msgpack.value.Value;

/** One call of a function of the batch script, from when it is queued until Redis has confirmed it. */
public final class Operation {
    private static final AtomicLong IDS = new AtomicLong();

    /** Roughly what a waiting operation costs beside its bytes. */
    private static final int OVERHEAD_BYTES = 256;

    final long id = IDS.incrementAndGet();
    final byte[] packed;

    /** Completes when everything that the operation caused on this node has been queued on its loops. */
    final CompletableFuture<Void> done = new CompletableFuture<>();

    /** Called on the inbox's thread, in order with deliveries. */
    public Consumer<List<Value>> onResult = result -> {};

    /** The share of a batch that it takes. More than its size, if its result may be large. */
    int weight;

    long deadline;

    /** The key that only this operation knows of, without the partition's prefix. */
    @Nullable
    String key;

    public Operation(String function, Object... arguments) {
        packed = Packing.pack(
                Stream.concat(Stream.of(id, function), Stream.of(arguments)).toArray());
        weight = packed.length + OVERHEAD_BYTES;
    }

    public Operation onResult(Consumer<List<Value>> listener) {
        onResult = listener;
        return this;
    }

    public Operation onSession(String name) {
        key = "session:" + name;
        return this;
    }

    public Operation onValue(String name) {
        key = "value:" + name;
        return this;
    }

    public Operation weighing(int atLeast) {
        weight = Math.max(weight, atLeast);
        return this;
    }

    int size() {
        return packed.length + OVERHEAD_BYTES;
    }
}
