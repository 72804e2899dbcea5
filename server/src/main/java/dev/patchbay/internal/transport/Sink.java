package dev.patchbay.internal.transport;

/** Where an {@link Outbox} puts its frames. Owned by the outbox's loop. */
public interface Sink {
    /** Whether {@link #write} would take something now. When that becomes true again, the owner flushes. */
    boolean isWritable();

    /** Whether some of what was taken is still in memory, because the client is not reading. */
    default boolean isHolding() {
        return false;
    }

    /** Takes one message or more from the outbox, and sends them in one write. */
    void write(Outbox outbox);

    /** Ends the connection, after what has been taken. */
    void close(Closure closure);
}
