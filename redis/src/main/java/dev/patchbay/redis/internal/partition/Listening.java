package dev.patchbay.redis.internal.partition;

import static java.util.Objects.requireNonNull;

import dev.patchbay.internal.loop.Futures;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;

/**
 * The keys that this node listens to in one partition, and what Redis has yet to hear of them. It is state and not a
 * queue, so it is bounded by the node's clients however long Redis is away, and can be sent again in full. Thread-safe.
 */
final class Listening {
    /** How long a join waits for Redis before it goes on without, at the price of a gap. */
    private static final int WAIT_MILLIS = 2_000;

    static final int CHANGES_PER_BATCH = 2_000;

    private static final class Key {
        private final String name;
        private int listeners;
        private CompletionStage<Void> ready = Futures.DONE;

        /** The sweep during which it was last wanted. */
        private long wantedIn;

        Key(String name) {
            this.name = name;
        }
    }

    private final Map<String, Key> keys = new HashMap<>();
    private final Set<Key> unsent = new LinkedHashSet<>();
    private final Set<Key> idle = new LinkedHashSet<>();
    private final Queue<Operation> removals = new ArrayDeque<>();

    /** The keys that a client was let in under before Redis routed them here. */
    private final Set<Key> late = new LinkedHashSet<>();

    private long sweep;

    /** The stage completes once Redis routes the key here. */
    synchronized CompletionStage<Void> add(String name, boolean worthWaiting) {
        Key key = keys.get(name);
        if (key == null) {
            key = new Key(name);
            keys.put(name, key);
            unsent.add(key);
            if (worthWaiting) {
                key.ready = new CompletableFuture<Void>().completeOnTimeout(null, WAIT_MILLIS, TimeUnit.MILLISECONDS);
            }
        }
        key.listeners++;
        idle.remove(key);
        return key.ready.toCompletableFuture().isDone() ? Futures.DONE : key.ready;
    }

    public synchronized void remove(String name) {
        Key key = requireNonNull(keys.get(name));
        if (--key.listeners > 0) {
            return;
        }
        if (unsent.remove(key)) {
            keys.remove(name);
        } else {
            markIdle(key);
        }
    }

    /** Redis has added a route by itself, for a client that is about to join. It may turn out that none does. */
    synchronized void added(String name) {
        Key key = keys.computeIfAbsent(name, Key::new);
        if (key.listeners == 0) {
            markIdle(key);
        }
    }

    /** Begins a sweep, and returns its number, or -1 if no key is idle. */
    synchronized long beginSweep() {
        return idle.isEmpty() ? -1 : sweep++;
    }

    /**
     * Gives up the keys that nobody has wanted since a sweep began.
     *
     * @param seen the inbox position up to which every loop had applied everything in between
     */
    synchronized void endSweep(long begun, long seen) {
        idle.removeIf(key -> {
            if (key.wantedIn <= begun) {
                keys.remove(key.name);
                removals.add(new Operation("unlisten", key.name, seen));
            }
            return key.wantedIn <= begun;
        });
    }

    boolean hasChanges() {
        return backlog() > 0;
    }

    synchronized int backlog() {
        return removals.size() + unsent.size();
    }

    /** Removals come first, because a key may have been given up and then wanted again. */
    synchronized List<Operation> takeChanges() {
        List<Operation> changes = new ArrayList<>();
        while (!removals.isEmpty() && changes.size() < CHANGES_PER_BATCH) {
            changes.add(removals.remove());
        }
        Iterator<Key> wanted = unsent.iterator();
        while (wanted.hasNext() && changes.size() < CHANGES_PER_BATCH) {
            Key key = wanted.next();
            wanted.remove();
            Operation listen = new Operation("listen", key.name);
            CompletableFuture<Void> ready = key.ready.toCompletableFuture();
            listen.done.thenRun(() -> {
                if (!ready.complete(null)) {
                    markLate(key);
                }
            });
            changes.add(listen);
        }
        return changes;
    }

    /** The keys that Redis routes here by now, but under which clients may have missed something before that. */
    synchronized List<String> takeLate() {
        List<String> names = late.stream().map(key -> key.name).toList();
        late.clear();
        return names;
    }

    /** Redis knows none of the keys any more. */
    synchronized void forgotten() {
        idle.forEach(key -> keys.remove(key.name));
        idle.clear();
        removals.clear();
        unsent.addAll(keys.values());
    }

    private synchronized void markLate(Key key) {
        if (key.listeners > 0) {
            late.add(key);
        }
    }

    private void markIdle(Key key) {
        late.remove(key);
        key.wantedIn = sweep;
        idle.add(key);
    }
}
