package dev.patchbay.internal.broker.memory;

import dev.patchbay.internal.broker.Store;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.loop.Clock;
import dev.patchbay.internal.wire.Json;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** The store of a server that has no other node. When it is full it refuses, and never forgets early. */
final class MemoryStore implements Store {
    private final ExpiringMap<Json> values;

    MemoryStore(Clock clock, LimitSettings limits) {
        values = new ExpiringMap<>(clock, limits);
    }

    @Override
    public synchronized CompletableFuture<Void> put(String key, Json value, Duration lifetime) {
        return attempt(() -> {
                    values.put(key, value.compact(), value.size(), lifetime);
                    return Optional.empty();
                })
                .thenAccept(none -> {});
    }

    @Override
    public synchronized CompletableFuture<Optional<Json>> putIfAbsent(String key, Json value, Duration lifetime) {
        Json present = values.get(key);
        return present == null
                ? put(key, value, lifetime).thenApply(done -> Optional.empty())
                : attempt(() -> Optional.of(present));
    }

    @Override
    public synchronized CompletableFuture<Optional<Json>> renew(String key, Duration lifetime) {
        Json present = values.get(key);
        return present == null
                ? attempt(Optional::empty)
                : put(key, present, lifetime).thenApply(done -> Optional.of(present));
    }

    @Override
    public synchronized CompletableFuture<Optional<Json>> take(String key) {
        return attempt(() -> Optional.ofNullable(values.remove(key)));
    }

    @Override
    public synchronized CompletableFuture<Optional<Json>> get(String key) {
        return attempt(() -> Optional.ofNullable(values.get(key)));
    }

    synchronized void expire() {
        values.expire();
    }

    private static CompletableFuture<Optional<Json>> attempt(Supplier<Optional<Json>> operation) {
        return CompletableFuture.supplyAsync(operation, Runnable::run);
    }
}
