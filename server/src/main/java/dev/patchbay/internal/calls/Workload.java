package dev.patchbay.internal.calls;

/** What a connection has asked of the server and is still waiting for. Its reading stops while that is too much. */
public interface Workload {
    /** Counts bytes that wait, or, when negative, have stopped waiting. */
    void charge(int bytes);

    /** Counts work that leaves the loop: its bytes, and that a shutdown should wait for it. */
    void beginWork(int bytes);

    void endWork(int bytes);
}
