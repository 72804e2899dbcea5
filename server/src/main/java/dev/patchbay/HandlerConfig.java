package dev.patchbay;

/** The options of one handler. */
public interface HandlerConfig {
    /**
     * Runs the handler and its middleware on the event loop, which saves two thread hand-offs. They must never block.
     * A call that finds earlier ones of its client unfinished still waits its turn.
     */
    HandlerConfig inline();
}
