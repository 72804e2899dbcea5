package dev.patchbay.redis.internal.connection;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A thread that does one step on a Redis connection again and again, and opens another when that fails. */
public abstract class Reconnecting<C extends AutoCloseable> {
    private static final Logger LOG = LoggerFactory.getLogger(Reconnecting.class);
    private static final int PAUSE_MILLIS = 200;

    private final String what;
    private volatile boolean stopped;
    private volatile boolean connected = true;
    private @Nullable Thread thread;

    /** {@code what} names the connection in the log. */
    protected Reconnecting(String what) {
        this.what = what;
    }

    protected abstract C connect();

    /** It should return within seconds. */
    protected abstract void step(C connection) throws InterruptedException;

    public final synchronized void start(String name) {
        thread = new Thread(this::run, name);
        thread.setDaemon(true);
        thread.start();
    }

    /** False from a failure until a step succeeds again. */
    public final boolean isConnected() {
        return connected;
    }

    public final synchronized void stop() {
        stopped = true;
        if (thread == null) {
            return;
        }
        thread.interrupt();
        try {
            thread.join(5_000);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        while (!stopped) {
            try (C connection = connect()) {
                while (!stopped) {
                    step(connection);
                    if (!connected) {
                        connected = true;
                        LOG.info("{} is back", what);
                    }
                }
            } catch (Exception failure) {
                if (connected && !stopped) {
                    LOG.warn("{} failed, and is tried again: {}", what, failure.toString());
                }
                connected = false;
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(stopped ? 0 : PAUSE_MILLIS));
            }
        }
    }
}
