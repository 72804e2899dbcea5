package dev.patchbay.internal;

import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Stops a server that cannot go on, and then tells the application. Thread-safe. */
final class Supervisor {
    private static final Logger LOG = LoggerFactory.getLogger(Supervisor.class);
    private static final int RESERVE_BYTES = 128 << 10;

    private final Runnable stop;
    private final @Nullable Consumer<Throwable> listener;

    /** Given up at the failure, which is mostly a full heap, to leave room for ending in good order. */
    private final AtomicReference<byte @Nullable []> reserve = new AtomicReference<>(new byte[RESERVE_BYTES]);

    /** The listener is null if the process is to exit. */
    Supervisor(Runnable stop, @Nullable Consumer<Throwable> listener) {
        this.stop = stop;
        this.listener = listener;
    }

    /** Acts on the first call only, and on another thread, because stopping waits for the loops. */
    void fail(Throwable cause) {
        if (reserve.getAndSet(null) == null) {
            return;
        }
        try {
            Thread thread = new Thread(() -> stopAndTell(cause), "patchbay-failure");
            thread.setDaemon(false);
            thread.start();
        } catch (Throwable noThread) {
            if (listener == null) {
                Runtime.getRuntime().halt(1);
            } else {
                listener.accept(cause);
            }
        }
    }

    private void stopAndTell(Throwable cause) {
        try {
            LOG.error("The server cannot go on, and stops", cause);
            stop.run();
        } finally {
            if (listener == null) {
                exit();
            } else {
                listener.accept(cause);
            }
        }
    }

    @SuppressWarnings("SystemExitOutsideMain") // Left alone, the JVM would end as a success, or live on with no port.
    private static void exit() {
        try {
            System.exit(1);
        } finally {
            Runtime.getRuntime().halt(1);
        }
    }
}
