package dev.patchbay.internal.dialect.socketio.engine;

import dev.patchbay.DisconnectReason;

/** What runs on top of an Engine.IO session. Called on the session's loop. A {@link WireException} closes the session. */
public interface EngineListener {
    /** A text message, which begins at index 1, after the packet's type. */
    void onText(byte[] packet);

    void onBinary(byte[] data);

    /** A client on long polling has made a request after its handshake. */
    default void onCameBack() {}

    /** The session has moved from long polling to a WebSocket. */
    default void onUpgraded() {}

    /** Called once, and nothing follows. */
    void onClosed(DisconnectReason reason);
}
