package dev.patchbay.internal.transport;

import dev.patchbay.DisconnectReason;
import dev.patchbay.Refusal;
import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.wire.WireException;

/**
 * Why a connection is being closed.
 *
 * @param code the WebSocket close code
 * @param text the cause, for the client
 */
public record Closure(DisconnectReason reason, int code, String text) {
    public static final Closure LOST = new Closure(DisconnectReason.CONNECTION_LOST, 1000, "");
    public static final Closure OUT_OF_STEP =
            new Closure(DisconnectReason.CONNECTION_LOST, 1012, "the server must catch up: reconnect");
    public static final Closure DISCONNECTED =
            new Closure(DisconnectReason.SERVER_DISCONNECTED, 4000, "disconnected by the server");
    public static final Closure EXPIRED = new Closure(DisconnectReason.TOKEN_EXPIRED, 1008, "the token has expired");
    public static final Closure SILENT =
            new Closure(DisconnectReason.HEARTBEAT_TIMEOUT, 1001, "no answer to a heartbeat");
    public static final Closure STOPPING =
            new Closure(DisconnectReason.SERVER_STOPPING, 1012, "the server is restarting");

    public static Closure violation(String text) {
        return new Closure(DisconnectReason.PROTOCOL_ERROR, 1002, text);
    }

    public static Closure unavailable(String text) {
        return new Closure(DisconnectReason.CONNECTION_LOST, 1012, text);
    }

    public static Closure refused(Refusal refusal) {
        return new Closure(DisconnectReason.PROTOCOL_ERROR, 1008, refusal.getMessage());
    }

    /** For a connection that holds too much while the node is short of memory. */
    public static Closure evicted(LimitSettings limits) {
        return new Closure(
                DisconnectReason.CONNECTION_LOST,
                1013,
                limits.exceeded(Limit.MEMORY_BYTES).getMessage());
    }

    static Closure slowReader(LimitSettings limits, Limit limit) {
        return new Closure(
                DisconnectReason.SLOW_READER, 1013, limits.exceeded(limit).getMessage());
    }

    public static Closure of(WireException fault, LimitSettings limits) {
        String text = limits.explain(fault).getMessage();
        return switch (fault.fault()) {
            case TOO_LARGE, TOO_MANY_ATTACHMENTS -> new Closure(DisconnectReason.MESSAGE_TOO_LARGE, 1009, text);
            case NO_ROOM -> new Closure(DisconnectReason.CONNECTION_LOST, 1013, text);
            case NOT_UTF8 -> new Closure(DisconnectReason.PROTOCOL_ERROR, 1007, text);
            case MALFORMED, TOO_DEEP -> violation(text);
        };
    }
}
