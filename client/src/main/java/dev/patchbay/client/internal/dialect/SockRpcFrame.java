package dev.patchbay.client.internal.dialect;

import static java.util.stream.Collectors.joining;

import dev.patchbay.client.ClientException;
import dev.patchbay.client.internal.link.Values;
import dev.patchbay.internal.wire.Json;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A sock-rpc message from the server, and the numbers of the protocol. */
record SockRpcFrame(Json whole, Map<String, Json> fields) {
    static final int HELLO = 0;
    static final int SESSION_START = 1;
    static final int SESSION_END = 4;
    static final int CALL = 32;
    static final int STATUS = 34;
    static final int SUBSCRIBE = 48;
    static final int PUBLISH = 49;
    static final int UNSUBSCRIBE = 50;
    static final int HTTP = 64;
    static final int BYTES_START = 176;
    static final int BYTES_END = 180;
    static final int SESSION_START_ERROR = 224;
    static final int SESSION_END_ERROR = 225;

    static final int NO_SESSION = 401;
    static final int MALFORMED = 614;
    static final int CANCELLED = 670;

    int type() {
        return (int) Values.number(fields.get("messageType"));
    }

    /** 0 if there is none, or it is not one of this client's. */
    long id() {
        return Values.number(fields.get("id"));
    }

    /** A string member, or the empty string. */
    String text(String name) {
        Json value = fields.getOrDefault(name, Json.NULL);
        return value.is(Json.Kind.STRING) ? value.string() : "";
    }

    Json payload(String... keys) {
        return Values.at(fields.getOrDefault("payload", Json.NULL), keys);
    }

    /** The failure that it reports, if any, with the code that the other dialects give for it. */
    @Nullable
    ClientException refusal(Values values) {
        int status = (int) Values.number(fields.get("statusCode"));
        if (status <= 200 && type() != SESSION_START_ERROR && type() != SESSION_END_ERROR) {
            return null;
        }
        Json errors = fields.getOrDefault("errors", Json.NULL);
        String message = errors.is(Json.Kind.ARRAY)
                ? errors.elements().stream().map(Values::text).collect(joining("; "))
                : "the server answered with status " + status;
        int code = switch (status) {
            case CANCELLED -> 499;
            case MALFORMED -> 400;
            default -> status;
        };
        return values.refusal(code, Json.of(message), payload("parameters"));
    }
}
