package dev.patchbay.internal.recovery;

import dev.patchbay.DisconnectReason;
import dev.patchbay.internal.admission.Bans;
import dev.patchbay.internal.admission.Identity;
import dev.patchbay.internal.broker.History;
import dev.patchbay.internal.broker.StoredSession;
import dev.patchbay.internal.config.RecoverySettings;
import dev.patchbay.internal.loop.Futures;
import dev.patchbay.internal.loop.Timer;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Ids;
import dev.patchbay.internal.model.Scope;
import dev.patchbay.internal.model.Unavailable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

/** One resumable client's session: finds or opens it, keeps it saved, and leaves it for the next connection. Loop-owned. */
public final class Session {
    /** A client is at most a heartbeat behind what was sent to it, which these cover with room to spare. */
    private static final int MAX_CHECKPOINTS = 8;

    private static final int TASK_CHECK_MILLIS = 2_000;

    private final SessionClient client;
    private final Identity identity;
    private final Bans bans;
    private final int maxRooms;
    private final Resume resume;
    private final RecoverySettings settings;
    private final Scope scope;
    private final History history;
    private final Timer timer;
    private StoredSession session;
    private long lastSent;
    private long greetedAt;
    private volatile boolean recovered;

    public Session(
            SessionClient client,
            Resume resume,
            Scope scope,
            RecoverySettings settings,
            History history,
            Bans bans,
            int maxRooms) {
        this.client = client;
        this.identity = client.identity();
        this.bans = bans;
        this.maxRooms = maxRooms;
        this.resume = resume;
        this.settings = settings;
        this.scope = scope;
        this.history = history;
        this.timer = client.loop().timer(this::saveRegularly);
        this.session = new StoredSession(
                Ids.next(),
                Ids.next(),
                scope.namespace(),
                identity.id(),
                identity.user().id(),
                identity.arrival(),
                Map.of(),
                List.of(new StoredSession.Checkpoint(0, 0, List.of())));
    }

    /** Ends by admitting or refusing the member, which has passed authentication. */
    public void begin() {
        if (!Ids.isWellFormed(resume.key())) {
            open();
            return;
        }
        CompletableFuture<Optional<StoredSession>> loading = history.load(scope, resume.key())
                .thenApply(found -> found.filter(this::isOwn))
                .thenCompose(this::unlessExpelled);
        loading.thenAccept(found -> onLoop(() -> found.ifPresentOrElse(this::claim, this::open)));
        refuseIfFails(loading);
    }

    public boolean isRecovered() {
        return recovered;
    }

    public String key() {
        return session.key();
    }

    /** The offset for a client that has just been let in to resume from, until it gets an event. */
    public long greetedAt() {
        return greetedAt;
    }

    public void sent(Event event) {
        if (event.isKept()) {
            lastSent = event.offset();
        }
    }

    /** Adds no checkpoint: a rush of saves would push out those that a client which is behind needs. */
    public CompletionStage<Void> saveAttributes() {
        return client.isConnected() ? save(session.checkpoints()) : Futures.DONE;
    }

    /** The client is going. Called while it still has its seats. */
    public void leave(DisconnectReason reason) {
        timer.cancel();
        if (reason == DisconnectReason.CLIENT_LEFT || reason == DisconnectReason.SERVER_DISCONNECTED) {
            history.end(scope, session);
            client.calls().cancelTasks();
            return;
        }
        if (reason != DisconnectReason.REPLACED) {
            history.save(scope, updated(withNewCheckpoint()), settings.window(), false, top -> {});
        }
        cancelTasksOnceGone();
    }

    /** Another user's key is treated as an unknown one, and leaves that user's session as it is. */
    private boolean isOwn(StoredSession found) {
        return found.namespace().equals(scope.namespace())
                && found.userId().equals(identity.user().id());
    }

    private CompletableFuture<Optional<StoredSession>> unlessExpelled(Optional<StoredSession> found) {
        if (found.isEmpty() || found.get().userId().isEmpty()) {
            return CompletableFuture.completedFuture(found);
        }
        return bans.bannedSince(found.get().userId(), found.get().arrival() / 1000)
                .thenApply(expelled -> expelled ? Optional.empty() : found);
    }

    private void open() {
        history.open(
                        scope,
                        session,
                        settings.sessionLifetime(),
                        start -> onLoop(() -> {
                            session = session.startingAt(start);
                            greetedAt = start;
                            enter(start, List.of(), List.of());
                        }))
                .exceptionally(thrown -> {
                    // With no room for a session the client still gets in, and is given no key to resume by.
                    onLoop(
                            Futures.cause(thrown) instanceof Unavailable
                                    ? () -> refuse(thrown)
                                    : client::admitWithoutSession);
                    return null;
                });
    }

    private void claim(StoredSession found) {
        long received = resume.received();
        List<StoredSession.Checkpoint> reached = found.checkpoints().stream()
                .filter(point -> point.lastSent() <= received)
                .toList();
        // Even a session that cannot be replayed is claimed, so that no second client lives on with it.
        StoredSession claimed = found.with(session.owner(), reached.isEmpty() ? List.of(found.latest()) : reached);
        refuseIfFails(history.claim(
                scope,
                claimed,
                settings.sessionLifetime(),
                missed -> onLoop(() -> {
                    if (reached.isEmpty()
                            || missed.isEmpty()
                            || received > missed.get().top()
                            || !replay(claimed, missed.get())) {
                        history.end(scope, claimed);
                        open();
                    }
                })));
    }

    private boolean replay(StoredSession claimed, History.Missed missed) {

        Replay replay = new Replay(claimed, resume.received(), missed.entries(), maxRooms);
        boolean barred = Stream.concat(claimed.latest().rooms().stream(), replay.rooms.stream())
                .anyMatch(client::isBarredFrom);
        if (replay.disconnected || barred) {
            return false;
        }
        session = claimed;
        recovered = true;
        // An offset from before this session, which a stock client keeps, counts as none.
        lastSent = Math.max(
                claimed.latest().lastSent(),
                resume.received() > claimed.latest().through() ? resume.received() : 0);
        greetedAt = Math.max(resume.received(), claimed.latest().through());
        identity.adopt(claimed.clientId(), claimed.arrival(), claimed.attributes());
        // Or a client whose connections all end before a regular save would keep a checkpoint older than the history.
        List<StoredSession.Checkpoint> points = with(
                replay.events.isEmpty()
                        ? new StoredSession.Checkpoint(lastSent, missed.top(), List.copyOf(replay.rooms))
                        : new StoredSession.Checkpoint(
                                lastSent, replay.events.get(0).offset() - 1, replay.roomsBeforeEvents));
        enter(missed.top(), replay.rooms, replay.events);
        if (client.isConnected()) {
            save(points);
        }
        return true;
    }

    private void enter(long top, Collection<String> rooms, List<Event> missed) {
        client.admit(() -> {
            client.rooms().advance(top);
            rooms.forEach(client::join);
            resume.replay(() -> missed.forEach(client::deliver));
        });
        if (!resume.key().isEmpty()) {
            client.resumed(recovered);
        }
        if (client.isConnected()) {
            timer.setAt(client.loop().now() + settings.checkpointInterval().toMillis());
            if (!identity.attributes().equals(session.attributes())) {
                saveAttributes();
            }
        }
    }

    private void saveRegularly() {
        timer.setAt(client.loop().now() + settings.checkpointInterval().toMillis());
        save(withNewCheckpoint());
    }

    private CompletionStage<Void> save(List<StoredSession.Checkpoint> checkpoints) {
        LongConsumer advance = top -> client.loop().execute(() -> client.rooms().advance(top));
        return history.save(scope, updated(checkpoints), settings.sessionLifetime(), true, advance);
    }

    private List<StoredSession.Checkpoint> withNewCheckpoint() {
        return with(new StoredSession.Checkpoint(
                lastSent, client.rooms().position(), client.rooms().joined()));
    }

    private List<StoredSession.Checkpoint> with(StoredSession.Checkpoint next) {
        List<StoredSession.Checkpoint> points = new ArrayList<>(session.checkpoints());
        if (session.latest().lastSent() == next.lastSent()) {
            points.remove(points.size() - 1);
        } else if (points.size() == MAX_CHECKPOINTS) {
            points.remove(0);
        }
        points.add(next);
        return List.copyOf(points);
    }

    private StoredSession updated(List<StoredSession.Checkpoint> checkpoints) {
        session = new StoredSession(
                session.key(),
                session.owner(),
                session.namespace(),
                session.clientId(),
                session.userId(),
                session.arrival(),
                identity.attributes(),
                checkpoints);
        return session;
    }

    /** The caller is gone for good only when its session is, wherever it may have resumed. */
    private void cancelTasksOnceGone() {
        if (!client.calls().hasTasks()) {
            return;
        }
        client.loop()
                .after(
                        Math.min(TASK_CHECK_MILLIS, settings.window().toMillis()),
                        () -> history.load(scope, session.key())
                                .whenCompleteAsync(
                                        (found, thrown) -> {
                                            if (thrown == null && found.isEmpty()) {
                                                client.calls().cancelTasks();
                                            } else {
                                                cancelTasksOnceGone();
                                            }
                                        },
                                        client.loop()));
    }

    private void refuseIfFails(CompletionStage<?> step) {
        step.exceptionally(thrown -> {
            onLoop(() -> refuse(thrown));
            return null;
        });
    }

    private void refuse(Throwable thrown) {
        client.refuse(thrown);
    }

    private void onLoop(Runnable step) {
        client.loop().execute(() -> {
            if (client.isJoining()) {
                step.run();
            }
        });
    }
}
