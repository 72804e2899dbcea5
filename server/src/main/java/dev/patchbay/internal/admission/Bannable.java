package dev.patchbay.internal.admission;

/** A client, as a ban knows it. For its loop. */
public interface Bannable {
    String userId();

    /** When it asked to join, by the wall clock. */
    long createdAtMillis();

    /** Whether it waits to be let in, or has a hook, a call or a task that has not ended. */
    boolean isBusy();

    /** Refuses or disconnects it, cancels its tasks, and drops its calls that have not begun. */
    void expel();
}
