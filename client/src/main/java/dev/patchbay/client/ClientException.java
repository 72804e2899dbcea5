package dev.patchbay.client;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Why a call, a subscription or a connection failed. */
public final class ClientException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** The kinds of failure. Later versions may add some. */
    public enum Kind {
        /** The server said no, or its handler failed. {@link #code} tells which. */
        REFUSED,
        /** Nothing came in time. The call may have run. */
        TIMEOUT,
        /** There is no link, or it ended first. A call that had been sent may have run. */
        DISCONNECTED,
        /** Too much is waiting already. Nothing was sent. */
        QUEUE_FULL,
        /** A message is over a size limit. If it is yours, nothing was sent. */
        TOO_LARGE,
        /** The dialect or the server cannot carry this. Nothing was sent. */
        UNSUPPORTED,
        /** A value does not fit the type that was asked for. */
        WRONG_SHAPE,
        /** The server broke the rules of the dialect. */
        PROTOCOL,
        /** Your listener, token provider or stream threw the {@linkplain #getCause cause}. */
        CALLBACK
    }

    private final Kind kind;
    private final int code;
    private final transient Map<String, ?> parameters;

    /** A failure on this side of the wire. */
    public ClientException(Kind kind, String message) {
        this(kind, message, null);
    }

    /** A failure on this side of the wire, with its cause. */
    public ClientException(Kind kind, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.kind = kind;
        this.code = 0;
        this.parameters = Map.of();
    }

    /** A refusal by the server. */
    public ClientException(int code, String message, Map<String, ?> parameters) {
        super(message);
        this.kind = Kind.REFUSED;
        this.code = code;
        this.parameters = Collections.unmodifiableMap(new LinkedHashMap<>(parameters));
    }

    /** What kind of failure this is. */
    public Kind kind() {
        return kind;
    }

    /** The server's code, which follows HTTP's on every dialect, or 0 if the server gave none. */
    public int code() {
        return code;
    }

    /** The details of a refusal, or an empty map. */
    public Map<String, ?> parameters() {
        return parameters;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
