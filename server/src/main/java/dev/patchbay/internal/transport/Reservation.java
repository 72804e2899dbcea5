package dev.patchbay.internal.transport;

/**
 * A place in a connection's output that is filled piece by piece, as the client reads. Whatever is sent after it was made
 * waits behind it. Owned by the connection's loop.
 */
public interface Reservation {
    /** An output in which a place can be kept. */
    @FunctionalInterface
    interface Source {
        /**
         * {@code onReady} runs when the client has taken all that came before, and again after each {@link #fill}. It
         * must only schedule work. It never runs again once the connection has ended.
         */
        Reservation reserve(Runnable onReady);
    }

    /** Puts into this place whatever a step sends to the connection. Only after {@code onReady}, and once for each. */
    void fill(Runnable sends);

    /** The place is complete, and what waits behind it may go. */
    void complete();

    /** The place cannot be completed, so nothing more may reach the client. The caller closes the connection. */
    void abandon();
}
