package dev.patchbay.internal.transport;

import dev.patchbay.internal.wire.WireException;

/** An open WebSocket, or a response that is being streamed. Owned by one loop. */
public interface Link extends Sink {
    @Override
    default boolean isHolding() {
        return !isWritable();
    }

    /** Stops or resumes reading. Messages that were already read may still arrive. */
    void setReading(boolean reading);

    /** Hears what happens on a link, on its loop. After {@link Link#close} it hears no more messages. */
    interface Listener {
        /** A whole message, whose array now belongs to the listener. Text is valid UTF-8. */
        default void onMessage(byte[] payload, boolean binary) {}

        /** The answer to a ping frame. */
        default void onPong() {}

        /** A part of a message has come, or a full socket has taken more: the client is there. */
        default void onProgress() {}

        /** The client broke the WebSocket protocol or a limit. Nothing more is read: close the link. */
        default void onBroken(WireException fault) {}

        void onWritable();

        /** The link is gone, whoever ended it. Called once. */
        void onClosed();
    }
}
