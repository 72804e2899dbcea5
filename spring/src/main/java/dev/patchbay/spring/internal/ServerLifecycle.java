package dev.patchbay.spring.internal;

import org.springframework.context.SmartLifecycle;

/**
 * Runs the server in one phase of the context's life. There are two: the lower starts it before the web server takes
 * requests, and the higher drains it before the web server's graceful shutdown would wait for open polls and streams.
 */
record ServerLifecycle(ManagedServer server, int phase) implements SmartLifecycle {
    /** The web server starts at 2048 below the default phase, and begins to shut down at 1024 below. */
    static final int BEFORE_WEB_SERVER_STARTS = DEFAULT_PHASE - 2048 - 1;

    static final int BEFORE_WEB_SERVER_STOPS = DEFAULT_PHASE - 1024 + 1;

    @Override
    public void start() {
        server.start();
    }

    @Override
    public void stop() {
        server.close();
    }

    @Override
    public boolean isRunning() {
        return server.isRunning();
    }

    /** Like the web server, it runs on while a cached test context is paused. */
    @Override
    public boolean isPauseable() {
        return false;
    }

    @Override
    public int getPhase() {
        return phase;
    }
}
