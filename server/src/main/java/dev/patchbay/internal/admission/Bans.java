package dev.patchbay.internal.admission;

import dev.patchbay.Refusal;
import dev.patchbay.internal.broker.Broker;
import dev.patchbay.internal.config.AdminSettings;
import dev.patchbay.internal.config.AppSettings;
import dev.patchbay.internal.config.NamespaceSettings;
import dev.patchbay.internal.config.RecoverySettings;
import dev.patchbay.internal.loop.Futures;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.model.Scope;
import dev.patchbay.internal.model.Target;
import dev.patchbay.internal.model.Unavailable;
import dev.patchbay.internal.wire.Json;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.stream.Stream;

/**
 * Disconnects a user from every namespace on every node, and remembers it for what is on its way in or has no connection
 * now. A ban covers what began before it, and not the user's later connections. Thread-safe.
 */
public final class Bans {
    /** What the user's waiting calls and admissions fail with. */
    public static final Failure FAILURE = Failure.refused(401, "this user has been disconnected: connect anew");

    /** Part of the stored format, and of the signal that nodes of every version obey. */
    private static final String PREFIX = "expelled:";

    /** What every node listens to, so that it can be asked whether it has acted on the signals so far. */
    private static final String NODES = Target.nodeKey("bans");

    /** Longer than a ticket or a sock-rpc session lives without being looked up. */
    private static final Duration LEAST_MEMORY = Duration.ofMinutes(15);

    private static final int REMEMBERED_USERS = 50_000;
    private static final int LOOKUPS_AT_ONCE = 100;

    private final Broker broker;
    private final boolean clustered;
    private final Duration memory;
    private final LongSupplier clock;
    private final List<Loop> loops;
    private final List<Outsiders> outsiders;
    private final BanList known = new BanList(REMEMBERED_USERS);

    /** Finds the clients that a target chooses in any namespace, on their loop. */
    private volatile BiFunction<Loop, Target, List<? extends Bannable>> insiders = (loop, target) -> List.of();

    /** The clock gives microseconds of the wall clock, and never the same twice. */
    public Bans(Broker broker, AppSettings settings, List<Loop> loops, LongSupplier clock) {
        this.broker = broker;
        this.clustered = settings.cluster() != null;
        this.memory = memoryFor(settings);
        this.clock = clock;
        this.loops = loops;
        this.outsiders = loops.stream().map(Outsiders::new).toList();
    }

    public void start(BiFunction<Loop, Target, List<? extends Bannable>> finder) {
        insiders = finder;
        broker.listen(Scope.NODES, NODES);
    }

    public Outsiders outsidersOf(Loop loop) {
        return outsiders.get(loop.index());
    }

    /** A time for {@link #check}. */
    public long now() {
        return clock.getAsLong();
    }

    /** Takes effect on this node whatever happens, and fails unless it is known to have done so on all the others. */
    public CompletableFuture<Void> ban(String userId) {
        CompletableFuture<?> here = enforce(userId);
        CompletableFuture<Void> everywhere = CompletableFuture.allOf(here, clustered ? spread(userId) : here);
        // Stored times are whole milliseconds, and what begins after this stage must not share the ban's.
        return everywhere.thenCompose(
                done -> new CompletableFuture<Void>().completeOnTimeout(null, 1, TimeUnit.MILLISECONDS));
    }

    /** Takes any node's signal, and ignores those that are about something else. */
    public void signalled(String notice) {
        if (notice.startsWith(PREFIX)) {
            enforce(notice.substring(PREFIX.length()));
        }
    }

    /** Throws a {@link Refusal} if this node has heard of a ban on the user since a time of {@link #now}. */
    public void check(String userId, long since) {
        if (userId.isEmpty()) {
            return;
        }
        if (known.timeOf(userId) > since) {
            throw new Refusal(FAILURE.code(), FAILURE.message());
        }
        if (known.forgottenUpTo() > since) {
            throw new Unavailable("too many users have been disconnected since these credentials came: connect anew");
        }
    }

    /** Whether the user was banned, through any node, at or after a time of the wall clock. */
    public CompletableFuture<Boolean> bannedSince(String userId, long millis) {
        if (clustered) {
            return storedTime(userId).thenApply(time -> time >= millis || known.timeOf(userId) >= millis * 1000);
        }
        // Whatever an old ban covered has been looked up or has expired by now.
        long forgotten = known.forgottenUpTo();
        boolean inDoubt = forgotten >= millis * 1000 && (now() - forgotten) / 1000 < memory.toMillis();
        return CompletableFuture.completedFuture(inDoubt || known.timeOf(userId) >= millis * 1000);
    }

    /** This node has been cut off, and may have missed signals. It looks each of its users up in the store. */
    public void catchUp() {
        onEachLoop(loop -> Stream.concat(
                                insiders.apply(loop, Target.EVERYONE).stream().map(Bannable::userId),
                                outsidersOf(loop).users().stream())
                        .toList())
                .thenAccept(found -> lookUp(found.stream()
                        .flatMap(List::stream)
                        .filter(userId -> !userId.isEmpty())
                        .distinct()
                        .toList()));
    }

    /** A few at a time, so that they do not crowd out the publishes. */
    private void lookUp(List<String> users) {
        if (users.isEmpty()) {
            return;
        }
        int count = Math.min(users.size(), LOOKUPS_AT_ONCE);
        List<CompletableFuture<Void>> lookups = users.subList(0, count).stream()
                .map(userId -> storedTime(userId).thenAccept(time -> enforceLate(userId, time)))
                .toList();
        // After a failure the node is cut off again, and begins anew when it is back.
        Futures.all(lookups).thenRunAsync(() -> lookUp(users.subList(count, users.size())), loops.get(0));
    }

    private CompletableFuture<Void> spread(String userId) {
        // A store that is full must not keep the signal from going out.
        CompletableFuture<Void> stored =
                broker.store().put(PREFIX + userId, Json.of(System.currentTimeMillis()), memory);
        return stored.exceptionally(reportedBelow -> null)
                .thenCompose(done -> broker.signal(PREFIX + userId))
                // A node lists its clients on each of its loops, behind the jobs that the signal has queued there.
                .thenCompose(sent -> broker.list(Scope.NODES, Target.of(NODES)))
                .thenCompose(reports -> reports.partial()
                        ? CompletableFuture.failedFuture(
                                new Unavailable("a node has not confirmed that the user is disconnected: try again"))
                        : stored)
                // This node has had its own signal back by now.
                .thenCompose(done -> onEachLoop(Loop::index))
                .thenAccept(done -> {});
    }

    /** The list comes first: an admission either finds the ban there, or is found by its loop's job. */
    private CompletableFuture<?> enforce(String userId) {
        known.add(userId, now());
        return expel(userId, Long.MAX_VALUE);
    }

    private void enforceLate(String userId, long millis) {
        if (millis >= 0) {
            known.add(userId, millis * 1000);
            expel(userId, millis);
        }
    }

    private CompletableFuture<?> expel(String userId, long upToMillis) {
        return onEachLoop(loop -> {
            List<Bannable> clients = new ArrayList<>(outsidersOf(loop).of(userId));
            clients.addAll(insiders.apply(loop, Target.of(Target.userKey(userId))));
            clients.removeIf(client -> client.createdAtMillis() > upToMillis);
            clients.forEach(client -> Loop.runGuarded(client::expel));
            return clients.size();
        });
    }

    private <T> CompletableFuture<List<T>> onEachLoop(Function<Loop, T> job) {
        return Futures.all(loops.stream()
                .map(loop -> CompletableFuture.supplyAsync(() -> job.apply(loop), loop))
                .toList());
    }

    /** In milliseconds, or -1. */
    private CompletableFuture<Long> storedTime(String userId) {
        return broker.store()
                .get(PREFIX + userId)
                .thenApply(time ->
                        time.map(json -> Long.parseLong(json.toString())).orElse(-1L));
    }

    /** A ban outlives every session that it covers. */
    private static Duration memoryFor(AppSettings settings) {
        Stream<Duration> sessions = settings.namespaces().all().values().stream()
                .map(NamespaceSettings::recovery)
                .filter(Objects::nonNull)
                .map(RecoverySettings::sessionLifetime);
        Duration admin = settings.admin() == null ? Duration.ZERO : AdminSettings.SESSION_LIFETIME;
        return Stream.concat(sessions, Stream.of(admin))
                .max(Comparator.naturalOrder())
                .orElseThrow()
                .plus(LEAST_MEMORY);
    }
}
