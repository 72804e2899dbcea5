package dev.patchbay.client.internal.dialect;

import dev.patchbay.client.ClientException;
import dev.patchbay.client.internal.link.Attempt;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;

/** Ends an attempt whose wire has gone silent, which TCP alone may never notice. */
final class Watchdog {
    private static final Duration SOON = Duration.ofMillis(300);
    private static final int PINGS_TO_FAIL = 3;

    private final Attempt attempt;
    private final Runnable ping;

    /** Set by the HTTP client's threads. */
    private volatile boolean hasHeard;

    private boolean wasSilent;
    private Future<?> timer = CompletableFuture.completedFuture(null);

    private Future<?> earlyCheck = timer;

    Watchdog(Attempt attempt, Runnable ping) {
        this.attempt = attempt;
        this.ping = ping;
    }

    void start() {
        timer.cancel(false);
        timer = attempt.after(attempt.settings().heartbeat, this::check);
    }

    /**
     * For when reading has begun or was paused: the JDK's WebSocket never reports a bare end of stream that comes while
     * no message is asked for. If one came, the first ping draws a reset, the second meets it, and the third fails.
     */
    void checkSoon() {
        earlyCheck.cancel(false);
        pingSoon(PINGS_TO_FAIL);
    }

    void heard() {
        hasHeard = true;
    }

    void stop() {
        timer.cancel(false);
        earlyCheck.cancel(false);
    }

    private void pingSoon(int times) {
        earlyCheck = attempt.after(SOON, () -> {
            ping.run();
            if (times > 1) {
                pingSoon(times - 1);
            }
        });
    }

    private void check() {
        boolean isSilent = !hasHeard;
        hasHeard = false;
        if (isSilent && wasSilent) {
            attempt.ended(new ClientException(ClientException.Kind.DISCONNECTED, "the server has gone silent"), true);
            return;
        }
        wasSilent = isSilent;
        if (isSilent) {
            ping.run();
        }
        start();
    }
}
