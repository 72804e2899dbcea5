package dev.patchbay.internal.broker.memory;

import static java.util.Objects.requireNonNull;

import dev.patchbay.Refusal;
import dev.patchbay.internal.broker.History;
import dev.patchbay.internal.broker.LocalNode;
import dev.patchbay.internal.broker.ReplayCache;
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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Supplier;

/** The history of a server that has no other node. Its lock makes the order: jobs are queued on the loops under it. */
final class MemoryHistory implements History {

    private final LocalNode node;
    private final Clock clock;
    private final ExpiringMap<StoredSession> sessions;
    private final Map<Scope.Journal, MemoryJournal> journals = new HashMap<>();
    private final ReplayCache cache = new ReplayCache();

    /** It starts at the time in microseconds, so that an offset from before a restart is lower than any from after. */
    private long top = System.currentTimeMillis() * 1000;

    MemoryHistory(LocalNode node, Clock clock, LimitSettings limits) {
        this.node = node;
        this.clock = clock;
        this.sessions = new ExpiringMap<>(clock, limits);
    }

    synchronized void publish(Scope scope, Target target, Action action) {
        if (action.isKept()) {
            journalOf(scope).append(scope.namespace(), new Entry(++top, target, compact(action)), clock.millis());
        }
        node.applyInOrder(scope.namespace(), target, action, top);
    }

    /** Runs a step that queues jobs on the loops, so that they come wholly before or after each claim. */
    synchronized <T> T inOrder(Supplier<T> step) {
        return step.get();
    }

    /** Frees what has expired, also while nothing is published. */
    synchronized void expire() {
        sessions.expire();
        journals.values().forEach(journal -> journal.expire(clock.millis()));
        cache.expire();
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
            Scope scope, StoredSession session, Duration lifetime, Consumer<Claim> inOrder) {
        StoredSession former = sessions.get(session.key());
        if (former == null) {
            inOrder.accept(new Claim("", null));
            return Futures.DONE;
        }
        return store(session, lifetime).thenRun(() -> {
            node.applyInOrder(
                    scope.namespace(), Target.of(Target.clientKey(session.clientId())), new Action.Replace(), top);
            inOrder.accept(new Claim(
                    former.owner(),
                    journalOf(scope)
                            .missed(
                                    scope.namespace(),
                                    session.keys(),
                                    session.latest().through(),
                                    top)));
        });
    }

    @Override
    public CompletableFuture<Optional<Page>> read(Scope scope, List<String> keys, long after, long through) {
        Page page;
        synchronized (this) {
            page = journalOf(scope).page(scope.namespace(), keys, after, through);
        }
        if (page == null) {
            return CompletableFuture.completedFuture(Optional.empty());
        }
        List<Entry> shared = page.entries().stream()
                .map(entry -> cache.share(scope.namespace(), entry))
                .toList();
        return CompletableFuture.completedFuture(Optional.of(new Page(shared, page.through())));
    }

    @Override
    public synchronized CompletionStage<Void> save(
            Scope scope, StoredSession session, Duration lifetime, boolean revive, LongConsumer inOrder) {
        inOrder.accept(top);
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

    private MemoryJournal journalOf(Scope scope) {
        return journals.computeIfAbsent(requireNonNull(scope.journal()), MemoryJournal::new);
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
