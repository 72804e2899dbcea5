package dev.patchbay.client.internal;

import dev.patchbay.client.ClientException;
import dev.patchbay.client.Status;
import dev.patchbay.client.StatusChange;
import dev.patchbay.client.internal.dialect.Dialects;
import dev.patchbay.client.internal.link.Attempt;
import dev.patchbay.client.internal.link.Failures;
import dev.patchbay.client.internal.link.Link;
import dev.patchbay.client.internal.link.Loop;
import dev.patchbay.client.internal.link.Message;
import dev.patchbay.client.internal.link.Position;
import dev.patchbay.client.internal.link.Promise;
import dev.patchbay.client.internal.link.Settings;
import dev.patchbay.client.internal.link.Values;
import dev.patchbay.internal.wire.Json;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one link open. Each link reports to an attempt of its own, and only the current attempt is heard, so a late
 * word from an old socket changes nothing. Owned by the loop, but for the two volatile fields.
 */
final class Dialer {
    final Settings settings;
    final Loop loop = new Loop();
    final Listeners listeners = new Listeners();
    final Outbox outbox;
    final Topics topics;

    volatile Status status = Status.IDLE;
    volatile @Nullable String clientId;

    private final Position position = new Position();
    private final Set<Promise<Void>> awaitingOpen = ConcurrentHashMap.newKeySet();

    private @Nullable LiveAttempt current;

    /** The deadline of the current attempt, or the wait before the next. */
    private Future<?> timer = CompletableFuture.completedFuture(null);

    private int retries;
    private boolean wasOpen;

    Dialer(Settings settings) {
        this.settings = settings;
        this.outbox = new Outbox(settings, loop);
        this.topics = new Topics(outbox, listeners);
    }

    /** A promise that fails when a call would have timed out. Any thread may call this. */
    Promise<Void> expiring(String what) {
        Promise<Void> promise = new Promise<>(loop);
        String problem = what + " timed out after " + settings.callTimeout.toMillis() + " ms";
        promise.expireAfter(
                settings.callTimeout,
                () -> new ClientException(ClientException.Kind.TIMEOUT, problem, outbox.lastFailure()));
        return promise;
    }

    /** Asks the provider on a worker. Any thread may call this. */
    CompletableFuture<@Nullable String> token() {
        return CompletableFuture.supplyAsync(this::askForToken, Loop.WORKERS);
    }

    void connect(Promise<Void> opened) {
        if (status == Status.CONNECTED) {
            opened.complete(null);
            return;
        }
        awaitingOpen.add(opened);
        opened.whenComplete((done, thrown) -> awaitingOpen.remove(opened));
        if (status == Status.IDLE || status == Status.DISCONNECTED) {
            retries = 0;
            outbox.reopen();
            announce(Status.CONNECTING, null);
        }
        if (current == null) {
            dial();
        }
    }

    /** Completes when the goodbye has left. */
    CompletableFuture<?> disconnect() {
        outbox.cancelSent();
        CompletableFuture<?> goodbye = current == null ? CompletableFuture.completedFuture(null) : current.link.close();
        // The goodbye ends the session.
        position.key = null;
        position.offset = null;
        if (status != Status.DISCONNECTED) {
            dropAttempt();
            stop(null);
        }
        return goodbye;
    }

    private void dial() {
        timer.cancel(false);
        LiveAttempt attempt = new LiveAttempt();
        current = attempt;
        timer = attempt.after(settings.connectTimeout, () -> attempt.ended(notAdmittedInTime(), true));
        token().whenCompleteAsync(
                        (token, thrown) -> attempt.runNow(() -> {
                            if (thrown == null) {
                                attempt.link.open(token);
                            } else {
                                attempt.ended(Failures.typed(thrown, ClientException.Kind.CALLBACK, "no token"), true);
                            }
                        }),
                        loop);
    }

    private @Nullable String askForToken() {
        try {
            return settings.tokenProvider.call();
        } catch (Exception thrown) {
            throw new ClientException(ClientException.Kind.CALLBACK, "the token provider failed: " + thrown, thrown);
        }
    }

    private ClientException notAdmittedInTime() {
        String hint = settings.isForeign ? "" : "; if it is not Patchbay, set foreignServer()";
        return new ClientException(
                ClientException.Kind.TIMEOUT,
                "the server did not let the client in within " + settings.connectTimeout.toMillis() + " ms" + hint);
    }

    private void dropAttempt() {
        timer.cancel(false);
        current = null;
        clientId = null;
        topics.linkDown();
    }

    private void retry(ClientException cause) {
        retries++;
        timer = loop.after(delayBefore(retries, settings.firstDelay, settings.longestDelay), this::dial);
        announce(Status.RECONNECTING, cause);
        outbox.linkDown(cause);
    }

    private void stop(@Nullable ClientException cause) {
        announce(Status.DISCONNECTED, cause);
        outbox.close(cause);
        ClientException failure =
                cause != null ? cause : new ClientException(ClientException.Kind.DISCONNECTED, "it was disconnected");
        topics.failWaiting(failure);
        List.copyOf(awaitingOpen).forEach(opened -> opened.completeExceptionally(failure));
    }

    private void announce(Status next, @Nullable ClientException cause) {
        status = next;
        listeners.statuses.fire(new StatusChange(next, retries, cause));
    }

    static Duration delayBefore(int attempt, Duration first, Duration longest) {
        double millis = Math.min((double) longest.toMillis(), Math.scalb((double) first.toMillis(), attempt - 1));
        return Duration.ofMillis(Math.round(millis * ThreadLocalRandom.current().nextDouble(0.5, 1)));
    }

    private final class LiveAttempt implements Attempt {
        final Link link = Dialects.link(this);

        @Override
        public Settings settings() {
            return settings;
        }

        @Override
        public Position position() {
            return position;
        }

        @Override
        public CompletableFuture<@Nullable String> token() {
            return Dialer.this.token();
        }

        @Override
        public Set<String> topics() {
            return topics.names();
        }

        @Override
        public void execute(Runnable job) {
            after(Duration.ZERO, job);
        }

        @Override
        public Future<?> after(Duration delay, Runnable job) {
            return loop.after(delay, () -> runNow(job));
        }

        void runNow(Runnable job) {
            try {
                if (equals(current)) {
                    job.run();
                }
            } catch (RuntimeException thrown) {
                ended(Failures.typed(thrown, ClientException.Kind.PROTOCOL, "the link failed"), true);
            }
        }

        @Override
        public void ready(@Nullable String id, boolean recovered) {
            timer.cancel(false);
            boolean isGap = wasOpen && !recovered;
            wasOpen = true;
            retries = 0;
            clientId = id;
            // Topics first, so that queued calls and a reload after a gap find them in place.
            topics.linkUp(link, recovered);
            outbox.linkUp(link);
            if (status != Status.CONNECTED) {
                announce(Status.CONNECTED, null);
            }
            if (isGap) {
                gap();
            }
            List.copyOf(awaitingOpen).forEach(opened -> opened.complete(null));
        }

        @Override
        public void unblocked() {
            outbox.flush();
        }

        @Override
        public Optional<Message> awaiting(long id) {
            return outbox.awaiting(id);
        }

        @Override
        public void event(String name, List<Json> arguments, @Nullable Question question) {
            Incoming event = new Incoming(name, arguments, settings.values(), question);
            switch (name) {
                case "patchbay:gap" -> gap();
                case "applicationError" -> error(settings.values().refusal(Values.single(arguments)));
                default -> listeners.events.fire(event);
            }
            event.refuseIfUnanswered();
        }

        @Override
        public void gap() {
            listeners.gaps.fire(true);
        }

        @Override
        public void error(ClientException failure) {
            if (status == Status.CONNECTED) {
                listeners.error(failure);
            }
        }

        @Override
        public void ended(ClientException cause, boolean mayRetry) {
            if (!equals(current)) {
                return;
            }
            dropAttempt();
            link.abort();
            listeners.error(cause);
            if (mayRetry && retries < settings.reconnectAttempts) {
                retry(cause);
            } else {
                stop(cause);
            }
        }
    }
}
