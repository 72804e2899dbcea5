package dev.patchbay.internal.hub;

import dev.patchbay.internal.loop.Futures;
import dev.patchbay.internal.transport.Closure;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;

/** The orderly end of a node's connections, each as soon as it has no call running. Runs on the thread that closes the server. */
final class Drain {
    private static final int BATCH = 500;
    private static final int PAUSE_MILLIS = 10;

    /** Disconnect hooks get this long even if calls have used up the time-out. */
    private static final Duration HOOK_TIME = Duration.ofSeconds(2);

    private final List<Shard> shards;
    private final Duration timeout;

    Drain(List<Shard> shards, Duration timeout) {
        this.shards = shards;
        this.timeout = timeout;
    }

    void run() {
        repeatUntil(
                shard -> closeBatch(shard, connection -> connection.workload().isIdle()), timeout);
        repeatUntil(
                shard -> closeBatch(shard, connection -> true)
                        || shard.connections.stream().allMatch(Connection::isClosed),
                timeout.plus(HOOK_TIME));
        repeatUntil(shard -> shard.connections.isEmpty(), HOOK_TIME);
    }

    /** In batches, so that the other nodes are not met by every client in the same instant. Returns whether all is over. */
    private static boolean closeBatch(Shard shard, Predicate<Connection> mayGo) {
        shard.connections.stream()
                .filter(connection -> !connection.isClosed())
                .filter(mayGo)
                .limit(BATCH)
                .toList()
                .forEach(connection -> connection.close(Closure.STOPPING));
        return shard.connections.isEmpty();
    }

    private void repeatUntil(Predicate<Shard> done, Duration limit) {
        long deadline = System.nanoTime() + limit.toNanos();
        while (!holdsOnEveryLoop(done) && System.nanoTime() - deadline < 0) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(PAUSE_MILLIS));
        }
    }

    private boolean holdsOnEveryLoop(Predicate<Shard> done) {
        List<CompletableFuture<Boolean>> answers = shards.stream()
                .map(shard -> CompletableFuture.supplyAsync(() -> done.test(shard), shard.loop)
                        .completeOnTimeout(false, 1, TimeUnit.SECONDS))
                .toList();
        return !Futures.all(answers).join().contains(false);
    }
}
