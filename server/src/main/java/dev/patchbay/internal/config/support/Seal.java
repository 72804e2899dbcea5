package dev.patchbay.internal.config.support;

import java.util.ArrayDeque;
import java.util.Queue;

/** Refuses changes to settings that a server already uses, which would be a race at best. */
public final class Seal {
    private final Queue<Runnable> lastSteps = new ArrayDeque<>();
    private volatile boolean sealed;

    /** Puts off a declaration that depends on others, until they have all been made. */
    public void beforeClosing(Runnable step) {
        lastSteps.add(step);
    }

    public void close() {
        while (!lastSteps.isEmpty()) {
            lastSteps.remove().run();
        }
        sealed = true;
    }

    public void checkOpen() {
        if (sealed) {
            throw new IllegalStateException(
                    "the server is already created: declare everything inside Patchbay.create(app -> ...)");
        }
    }
}
