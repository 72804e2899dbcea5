package dev.patchbay;

/** Why a client is gone. Later versions may add reasons. */
public enum DisconnectReason {
    /** The client said goodbye. */
    CLIENT_LEFT,
    /** The application disconnected it. */
    SERVER_DISCONNECTED,
    /** The connection closed or broke. */
    CONNECTION_LOST,
    /** The client did not answer a heartbeat in time. */
    HEARTBEAT_TIMEOUT,
    /** More was waiting for the client than {@link Limits#outboundBytes} allows. */
    SLOW_READER,
    /** The client sent more than {@link Limits#messageBytes} allows. */
    MESSAGE_TOO_LARGE,
    /** The client broke the rules of its protocol. */
    PROTOCOL_ERROR,
    /** Its user's credentials ran out. */
    TOKEN_EXPIRED,
    /** The client has resumed its session on another connection. */
    REPLACED,
    /** This node is shutting down. */
    SERVER_STOPPING
}
