package dev.patchbay.internal.recovery;

import dev.patchbay.internal.broker.History;
import dev.patchbay.internal.loop.Futures;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.model.Scope;
import dev.patchbay.internal.model.Unavailable;
import dev.patchbay.internal.transport.Reservation;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends a {@link Replay} to a connection, one page each time that the client has read the last. Live events and replies
 * wait behind it. It goes on after its membership has ended, because the news of that end waits behind it too. Owned by
 * the connection's loop.
 */
final class ReplayStream {
    private static final Logger LOG = LoggerFactory.getLogger(ReplayStream.class);

    /** What becomes of a replay. */
    interface Listener extends Replay.Output {
        void caughtUp();

        /**
         * The rest cannot be sent, and the connection must be closed.
         *
         * @param forGood false if another attempt may work
         */
        void brokenOff(boolean forGood);
    }

    private final Replay replay;
    private final Scope scope;
    private final History history;
    private final Loop loop;
    private final ReplayScheduler scheduler;
    private final Listener listener;
    private final Reservation reservation;

    ReplayStream(
            Replay replay,
            Scope scope,
            History history,
            Loop loop,
            ReplayScheduler scheduler,
            Reservation.Source output,
            Listener listener) {
        this.replay = replay;
        this.scope = scope;
        this.history = history;
        this.loop = loop;
        this.scheduler = scheduler;
        this.listener = listener;
        this.reservation = output.reserve(() -> scheduler.request(this::takeTurn));
    }

    private void takeTurn() {
        // As a stage from the start, so that whatever is thrown ends the turn and the replay.
        CompletableFuture.completedFuture(replay)
                .thenCompose(this::nextPage)
                .thenAcceptAsync(page -> page.ifPresentOrElse(this::send, () -> breakOff(true)), loop)
                .whenCompleteAsync(this::endTurn, loop::run);
    }

    private CompletableFuture<Optional<History.Page>> nextPage(Replay from) {
        long through = from.sameKeysThrough();
        return from.cursor() < through
                ? history.read(scope, from.keys(), from.cursor(), through)
                : CompletableFuture.completedFuture(Optional.of(new History.Page(List.of(), from.cursor())));
    }

    private void send(History.Page page) {
        reservation.fill(() -> replay.advance(page, listener));
        if (replay.isDone()) {
            reservation.complete();
            listener.caughtUp();
        }
    }

    private void endTurn(@Nullable Void none, @Nullable Throwable failure) {
        scheduler.turnEnded();
        if (failure == null) {
            return;
        }
        boolean brokerIsAway = Futures.cause(failure) instanceof Unavailable;
        if (!brokerIsAway) {
            LOG.error("A replay in {} failed. Its client is told of a gap.", scope.namespace(), Futures.cause(failure));
        }
        breakOff(!brokerIsAway);
    }

    private void breakOff(boolean forGood) {
        reservation.abandon();
        listener.brokenOff(forGood);
    }
}
