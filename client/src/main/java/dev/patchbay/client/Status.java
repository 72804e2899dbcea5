package dev.patchbay.client;

/** Where a connection is. */
public enum Status {
    /** Nothing has asked it to connect yet. Messages wait in the offline queue. */
    IDLE,
    /** The first attempt is under way. Messages wait. */
    CONNECTING,
    /** The server has let the client in. */
    CONNECTED,
    /** The link or an attempt failed, and another attempt is due or under way. Messages wait. */
    RECONNECTING,
    /** It was disconnected or refused, or gave up. Messages fail until {@link Connection#connect}. */
    DISCONNECTED
}
