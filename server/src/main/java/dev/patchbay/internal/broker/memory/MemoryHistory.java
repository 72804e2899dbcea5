package dev.patchbay.internal.broker.memory;

import static java.util.Objects.requireNonNull;

import dev.patchbay.Refusal;
import dev.patchbay.internal.broker.History;
import dev.patchbay.internal.broker.LocalNode;
import dev.patchbay.internal.broker.StoredSession;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.loop.Clock;
import dev.patchbay.internal.loop.Futures;
import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Scope;
import dev.patchbay.internal.model.Target;
import dev.patchbay.internal.wire.Json;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/** The history of a server that has no other node. Its lock makes the order: jobs are queued on the loops under it. */
final class MemoryHistory implements History {
    /** Roughly what a kept action costs beside its payload. */
    private static final int ENTRY_BYTES = 256;

    private record Kept(String namespace, Entry entry, long time, int weight) {}

    private static final class Log {
        private final ArrayDeque<Kept> kept = new ArrayDeque<>();
        private long bytes;

        /** The newest offset that has been dropped. */
        private long floor;
    }

    private final LocalNode node;
    private final Clock clock;
    private final ExpiringMap<StoredSession> sessions;
    private final Map<Scope.Journal, Log> logs = new HashMap<>();

    /** It starts at the time in microseconds, so that an offset from before a restart is lower than any from after. */
    private long top = System.currentTimeMillis() * 1000;

    MemoryHistory(LocalNode node, Clock clock, LimitSettings limits) {
        this.node = node;
        this.clock = clock;
        this.sessions = new ExpiringMap<>(clock, limits);
    }

    synchronized void publish(Scope scope, Target target, Action action) {
        if (action.isKept()) {
            Scope.Journal journal = requireNonNull(scope.journal());
            Log log = logs.computeIfAbsent(journal, any -> new Log());
            int weight = ENTRY_BYTES + action.size() + target.size();
            log.kept.add(
                    new Kept(scope.namespace(), new Entry(++top, target, compact(action)), clock.millis(), weight));
            log.bytes += weight;
            trim(journal, log);
        }
        node.applyInOrder(scope.namespace(), target, action, top);
    }

    /** Frees what has expired, also while nothing is published. */
    synchronized void expire() {
        sessions.expire();
        logs.forEach(this::trim);
    }

    @Override
    public synchronized CompletableFuture<Optional<StoredSession>> load(Scope scope, String key) {
        return CompletableFuture.completedFuture(Optional.ofNullable(sessions.get(key)));
    }

    @Override
    public synchronized CompletionStage<Void> open(
            Scope scope, StoredSession session, Duration lifetime, LongConsumer inOrder) {
        return store(session.startingAt(top), lifetime).thenRun(() -> inOrder.accept(top));
    }

    @Override
    public synchronized CompletionStage<Void> claim(
            Scope scope, StoredSession session, Duration lifetime, Consumer<Optional<Missed>> inOrder) {
        Log log = logs.computeIfAbsent(requireNonNull(scope.journal()), any -> new Log());
        long from = session.latest().through();
        if (sessions.get(session.key()) == null) {
            inOrder.accept(Optional.empty());
            return Futures.DONE;
        }
        return store(session, lifetime).thenRun(() -> {
            node.applyInOrder(
                    scope.namespace(), Target.of(Target.clientKey(session.clientId())), new Action.Replace(), top);
            inOrder.accept(from < log.floor ? Optional.empty() : Optional.of(new Missed(after(log, scope, from), top)));
        });
    }

    @Override
    public synchronized CompletionStage<Void> save(
            Scope scope, StoredSession session, Duration lifetime, boolean revive, LongConsumer inOrder) {
        // The callback is not needed: every loop here sees every offset.
        StoredSession stored = sessions.get(session.key());
        boolean owned = stored == null ? revive : stored.owner().equals(session.owner());
        return owned ? store(session, lifetime) : Futures.DONE;
    }

    @Override
    public synchronized void end(Scope scope, StoredSession session) {
        StoredSession stored = sessions.get(session.key());
        if (stored != null && stored.owner().equals(session.owner())) {
            sessions.remove(session.key());
        }
    }

    private CompletionStage<Void> store(StoredSession session, Duration lifetime) {
        int size = session.checkpoints().stream()
                .flatMap(point -> point.rooms().stream())
                .mapToInt(room -> room.length() + 8)
                .sum();
        try {
            sessions.put(
                    session.key(), session, size + 64 * session.attributes().size(), lifetime);
            return Futures.DONE;
        } catch (Refusal full) {
            return CompletableFuture.failedFuture(full);
        }
    }

    private static List<Entry> after(Log log, Scope scope, long from) {
        List<Entry> entries = new ArrayList<>();
        Iterator<Kept> newestFirst = log.kept.descendingIterator();
        while (newestFirst.hasNext()) {
            Kept kept = newestFirst.next();
            if (kept.entry.offset() <= from) {
                break;
            }
            if (kept.namespace.equals(scope.namespace())) {
                entries.add(kept.entry);
            }
        }
        Collections.reverse(entries);
        return entries;
    }

    private void trim(Scope.Journal journal, Log log) {
        long oldest = clock.millis() - journal.keepMillis();
        while (!log.kept.isEmpty() && (log.bytes > journal.maxBytes() || log.kept.getFirst().time < oldest)) {
            Kept dropped = log.kept.remove();
            log.bytes -= dropped.weight;
            log.floor = dropped.entry.offset();
        }
    }

    /** A copy that holds neither the message that the payload came in, nor the frames that it leaves in. */
    private static Action compact(Action action) {
        if (action instanceof Action.Emit emit) {
            Event event = emit.event();
            return new Action.Emit(new Event(
                    event.name(), event.arguments().stream().map(Json::compact).toList(), false));
        }
        return action;
    }
}
