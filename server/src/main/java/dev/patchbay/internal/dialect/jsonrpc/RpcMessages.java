package dev.patchbay.internal.dialect.jsonrpc;

import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.JsonBuilder;
import org.jspecify.annotations.Nullable;

/** The objects that the server sends. */
final class RpcMessages {
    private static final int PARSE_ERROR = -32700;
    private static final int INVALID_REQUEST = -32600;
    private static final int METHOD_NOT_FOUND = -32601;
    private static final int INVALID_PARAMS = -32602;
    private static final int INTERNAL_ERROR = -32603;

    private RpcMessages() {}

    static JsonBuilder notification(String method, Json params) {
        return envelope().put("method", method).put("params", params);
    }

    static Json progress(Json report) {
        return notification("rpc.progress", report).build();
    }

    static Json result(Json id, Json value) {
        return response(id, value, null).build();
    }

    static Json unreadable(String cause) {
        return error(Json.NULL, PARSE_ERROR, cause, null).build();
    }

    static Json invalid(Json id, String cause) {
        return error(id, INVALID_REQUEST, "invalid request: " + cause, null).build();
    }

    static Json failure(Json id, Failure failure) {
        return response(id, Json.NULL, failure).build();
    }

    static JsonBuilder response(Json id, Json value, @Nullable Failure failure) {
        if (failure == null) {
            return envelope().put("id", id).put("result", value);
        }
        int code = switch (failure.kind()) {
            case UNKNOWN_EVENT -> METHOD_NOT_FOUND;
            case WRONG_SHAPE -> INVALID_PARAMS;
            case UNEXPECTED -> INTERNAL_ERROR;
            case REFUSED, CANCELLED, UNAVAILABLE -> failure.code();
        };
        return error(id, code, failure.message(), failure.parametersIfAny());
    }

    private static JsonBuilder error(Json id, int code, String message, @Nullable Json data) {
        Json error = Json.object()
                .put("code", code)
                .put("message", message)
                .put("data", data)
                .build();
        return envelope().put("id", id).put("error", error);
    }

    private static JsonBuilder envelope() {
        return Json.object().put("jsonrpc", "2.0");
    }
}
