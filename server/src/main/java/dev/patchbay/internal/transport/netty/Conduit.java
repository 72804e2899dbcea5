package dev.patchbay.internal.transport.netty;

/** The socket under a {@link NettyLink}, which it tells of input, of room to write and of the end. Owned by its loop. */
interface Conduit {
    boolean isActive();

    boolean isWritable();

    /** Takes all that is in the buffer, whether or not the socket does. */
    void send(LoopBuffer buffer);

    void setReading(boolean reading);

    /** Closes after {@link Sockets#CLOSE_MILLIS}, unless that has happened by then. */
    void closeInTime();

    /** Once all has been sent, does as {@link Sockets#closeGently}. */
    void endOutput();
}
