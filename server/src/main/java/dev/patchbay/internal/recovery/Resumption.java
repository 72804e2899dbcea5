package dev.patchbay.internal.recovery;

import dev.patchbay.internal.admission.Identity;
import dev.patchbay.internal.broker.History;
import dev.patchbay.internal.broker.StoredSession;
import dev.patchbay.internal.config.RecoverySettings;
import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.loop.Futures;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.model.Ids;
import dev.patchbay.internal.model.Scope;
import dev.patchbay.internal.model.Unavailable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Finds and claims the session that a client names, or opens a new one, and lets the client in. Owned by its loop. */
final class Resumption {
    private final Sessions sessions;
    private final History history;
    private final SessionClient client;
    private final Resume resume;
    private final Scope scope;
    private final RecoverySettings settings;

    /** The owner for which the broker is being asked, until its answer has come. */
    private Handovers.@Nullable Owner pending;

    Resumption(Sessions sessions, SessionClient client, Resume resume, Scope scope, RecoverySettings settings) {
        this.sessions = sessions;
        this.history = sessions.broker.history();
        this.client = client;
        this.resume = resume;
        this.scope = scope;
        this.settings = settings;
    }

    void begin() {
        if (!Ids.isWellFormed(resume.key())) {
            open();
            return;
        }
        history.load(scope, resume.key())
                .thenApply(found -> found.filter(this::isOwn))
                .thenCompose(this::unlessBanned)
                .whenComplete((found, thrown) -> client.loop().execute(() -> {
                    if (thrown != null) {
                        client.refuse(thrown);
                    } else if (client.isJoining()) {
                        found.ifPresentOrElse(this::claim, this::open);
                    }
                }));
    }

    /** Another user's key is treated as an unknown one, and leaves that user's session as it is. */
    private boolean isOwn(StoredSession found) {
        return found.namespace().equals(scope.namespace())
                && found.userId().equals(client.identity().user().id());
    }

    private CompletableFuture<Optional<StoredSession>> unlessBanned(Optional<StoredSession> found) {
        if (found.isEmpty() || found.get().userId().isEmpty()) {
            return CompletableFuture.completedFuture(found);
        }
        return sessions.bans
                .bannedSince(found.get().userId(), found.get().arrival() / 1000)
                .thenApply(banned -> banned ? Optional.empty() : found);
    }

    private void open() {
        Identity identity = client.identity();
        Handovers.Owner owner = sessions.handovers.newOwner();
        StoredSession fresh = new StoredSession(
                Ids.next(),
                owner.name,
                scope.namespace(),
                identity.id(),
                identity.user().id(),
                identity.arrival(),
                Map.of(),
                List.of(new StoredSession.Checkpoint(0, 0, List.of())));
        pending = owner;
        LongConsumer opened = start -> onAnswer(owner, () -> opened(owner, fresh.startingAt(start)));
        onFailure(owner, history.open(scope, fresh, settings.sessionLifetime(), opened), thrown -> {
            if (Futures.cause(thrown) instanceof Unavailable) {
                client.refuse(thrown);
            } else {
                // With no room for a session the client still gets in.
                client.admitWithoutSession();
            }
        });
    }

    private void opened(Handovers.Owner owner, StoredSession fresh) {
        if (client.isJoining()) {
            new Session(sessions, client, scope, settings, owner, fresh).enterAsNew();
            countResume(false);
        } else {
            owner.end(client.loop(), Optional.empty());
        }
    }

    private void claim(StoredSession found) {
        List<StoredSession.Checkpoint> reached = Checkpoints.reachedBy(resume.received(), found.checkpoints());
        Handovers.Owner owner = sessions.handovers.newOwner();
        // Even a session that cannot be replayed is claimed, so that no second client lives on with it.
        StoredSession claimed = found.with(owner.name, reached.isEmpty() ? List.of(found.latest()) : reached);
        pending = owner;
        Consumer<History.Claim> answered = claim -> onAnswer(
                owner, () -> claimed(owner, claimed, claim.formerOwner(), reached.isEmpty() ? null : claim.missed()));
        onFailure(owner, history.claim(scope, claimed, settings.sessionLifetime(), answered), client::refuse);
    }

    private void claimed(
            Handovers.Owner owner, StoredSession claimed, String formerOwner, History.@Nullable Missed missed) {
        CompletableFuture<Optional<Map<String, Object>>> handover = sessions.handovers.takeOver(formerOwner);
        Replay replay = missed == null || !client.isJoining()
                ? null
                : Replay.plan(
                        claimed,
                        resume.received(),
                        missed,
                        sessions.limits.get(Limit.ROOMS_PER_CLIENT),
                        client::isBarredFrom);
        if (replay != null) {
            recover(new Session(sessions, client, scope, settings, owner, claimed), claimed, replay, handover);
            return;
        }
        handover.thenAcceptAsync(attributes -> owner.end(client.loop(), attributes), client.loop());
        if (client.isJoining()) {
            history.end(scope, claimed);
            handover.thenRun(() -> sessions.detachedTasks.cancel(claimed.key(), null));
            // To the application it is still the same user, who cannot be back before having left.
            runNothingUntil(handover, none -> {});
            open();
        }
    }

    private void recover(
            Session session,
            StoredSession claimed,
            Replay replay,
            CompletableFuture<Optional<Map<String, Object>>> handover) {
        Identity identity = client.identity();
        Map<String, Object> own = identity.attributes();
        identity.adopt(claimed.clientId(), claimed.arrival());
        identity.inherit(claimed.attributes(), own);
        runNothingUntil(handover, latest -> {
            identity.inherit(latest, own);
            session.saveAttributesIfChanged();
            client.inherited();
        });
        session.enterAsRecovered(replay, resume, handover);
        countResume(true);
    }

    /** Keeps the client's hooks and calls behind those of the former owner, whose last attributes come first. */
    private void runNothingUntil(
            CompletableFuture<Optional<Map<String, Object>>> handover, Consumer<Map<String, Object>> takeAttributes) {
        if (handover.isDone()) {
            handover.join().ifPresent(takeAttributes);
            return;
        }
        Runnable goOn = client.calls().pause();
        handover.thenAccept(attributes -> client.loop().execute(() -> {
            Loop.runGuarded(() -> attributes.ifPresent(takeAttributes));
            goOn.run();
        }));
    }

    private void countResume(boolean recovered) {
        if (!resume.key().isEmpty()) {
            client.resumed(recovered);
        }
    }

    /** Queues a step on the loop, unless the broker has answered or failed for this owner by then. */
    private void onAnswer(Handovers.Owner owner, Runnable step) {
        client.loop().execute(() -> {
            if (pending == owner) {
                pending = null;
                step.run();
            }
        });
    }

    private void onFailure(Handovers.Owner owner, CompletionStage<Void> request, Consumer<Throwable> step) {
        request.exceptionally(thrown -> {
            onAnswer(owner, () -> {
                owner.end(client.loop(), Optional.empty());
                step.accept(thrown);
            });
            return null;
        });
    }
}
