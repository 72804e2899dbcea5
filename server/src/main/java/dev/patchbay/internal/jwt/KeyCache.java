package dev.patchbay.internal.jwt;

import dev.patchbay.Refusal;
import dev.patchbay.internal.loop.Clock;
import dev.patchbay.internal.model.Unavailable;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a provider's keys current. A token is found wrong only by keys that were asked for after it came, so neither a
 * rotation nor an outage turns a good one away for good. One fetch runs at a time, on a thread that ends with it, and at
 * most one begins in a second, whatever tokens come. Thread-safe, and blocks.
 */
final class KeyCache {
    private static final Logger LOG = LoggerFactory.getLogger(KeyCache.class);

    static final long FRESH_MILLIS = 5 * 60_000;

    /** How long the known keys serve while no newer ones can be had. */
    static final long USABLE_MILLIS = 60 * 60_000;

    /** How many workers may wait on behalf of tokens that anyone could have made up, or for a provider that is away. */
    static final int MAX_DOUBTFUL = 32;

    private static final long PAUSE_MILLIS = 1_000;
    private static final long WAIT_MILLIS = 12_000;

    /** How long a token that the old keys fit waits to learn whether its key has been withdrawn. */
    private static final long RECHECK_MILLIS = 2_000;

    private record Fetched(KeySet keys, long at) {}

    private final Callable<KeySet> source;
    private final Clock clock;
    private final Semaphore doubtful = new Semaphore(MAX_DOUBTFUL);

    private volatile @Nullable Fetched latest;
    private volatile boolean failing;

    /** The fetch that is under way, and the one that has yet to begin. Guarded by this, as the next two are. */
    private @Nullable CompletableFuture<KeySet> running;

    private @Nullable CompletableFuture<KeySet> next;
    private boolean hasThread;
    private long nextAllowedAt = Long.MIN_VALUE;

    KeyCache(Callable<KeySet> source, Clock clock) {
        this.source = source;
        this.clock = clock;
    }

    /** Whether the provider's keys pass a test. Throws a {@link Refusal} with code 503 if that cannot be known. */
    boolean anyFits(Predicate<KeySet> test) throws InterruptedException {
        Fetched known = latest;
        long age = known == null ? Long.MAX_VALUE : clock.millis() - known.at;
        if (known != null && age < USABLE_MILLIS && test.test(known.keys)) {
            return age < FRESH_MILLIS || stillFits(test);
        }
        // With no keys yet, a crowd that reconnects waits for the first answer however large it is.
        if (age >= USABLE_MILLIS && !failing) {
            CompletableFuture<KeySet> later = nextFetchUnlessRunning();
            if (test.test(require(later != null ? later : anyFetch()))) {
                return true;
            } else if (later != null) {
                return false;
            }
        }
        if (!doubtful.tryAcquire()) {
            throw new Unavailable("too many tokens are waiting for their keys");
        }
        try {
            return test.test(require(nextFetch()));
        } finally {
            doubtful.release();
        }
    }

    private boolean stillFits(Predicate<KeySet> test) throws InterruptedException {
        boolean worthWaiting = !failing;
        CompletableFuture<KeySet> fetch = anyFetch();
        KeySet newer = worthWaiting ? await(fetch, RECHECK_MILLIS) : null;
        return newer == null || test.test(newer);
    }

    private KeySet require(CompletableFuture<KeySet> fetch) throws InterruptedException {
        KeySet keys = await(fetch, WAIT_MILLIS);
        if (keys == null) {
            throw new Refusal(503, "the keys for tokens cannot be fetched");
        }
        return keys;
    }

    private @Nullable KeySet await(CompletableFuture<KeySet> fetch, long millis) throws InterruptedException {
        try {
            return fetch.get(millis, TimeUnit.MILLISECONDS);
        } catch (ExecutionException logged) {
            return null;
        } catch (TimeoutException slow) {
            failing = true;
            return null;
        }
    }

    private synchronized CompletableFuture<KeySet> anyFetch() {
        return running != null ? running : nextFetch();
    }

    private synchronized @Nullable CompletableFuture<KeySet> nextFetchUnlessRunning() {
        return running != null ? null : nextFetch();
    }

    /** A fetch that has not begun. */
    private synchronized CompletableFuture<KeySet> nextFetch() {
        CompletableFuture<KeySet> fetch = next == null ? new CompletableFuture<>() : next;
        next = fetch;
        if (!hasThread) {
            Thread thread = new Thread(null, this::fetchWhileWanted, "patchbay-jwks", 0, false);
            thread.setDaemon(true);
            thread.start();
            hasThread = true;
        }
        return fetch;
    }

    private void fetchWhileWanted() {
        for (CompletableFuture<KeySet> fetch = begin(); fetch != null; fetch = begin()) {
            try {
                KeySet keys = fetchTwiceIfNeedBe();
                latest = new Fetched(keys, clock.millis());
                failing = false;
                end();
                fetch.complete(keys);
            } catch (Throwable failure) {
                LOG.warn("The keys for tokens cannot be fetched: {}", failure.toString());
                failing = true;
                end();
                fetch.completeExceptionally(failure);
            }
        }
    }

    /** One broken connection is no outage. */
    private KeySet fetchTwiceIfNeedBe() throws Exception {
        try {
            return source.call();
        } catch (Exception first) {
            if (failing) {
                throw first;
            }
            return source.call();
        }
    }

    /** Waits for the next fetch's turn. Null if none is wanted, and the thread ends. */
    private synchronized @Nullable CompletableFuture<KeySet> begin() {
        try {
            while (next != null && clock.millis() < nextAllowedAt) {
                wait(Math.max(1, nextAllowedAt - clock.millis()));
            }
        } catch (InterruptedException hurried) {
            LOG.debug("The pause between two fetches of keys was cut short");
        }
        running = next;
        next = null;
        hasThread = running != null;
        if (hasThread) {
            nextAllowedAt = clock.millis() + PAUSE_MILLIS;
        }
        return running;
    }

    private synchronized void end() {
        running = null;
    }
}
