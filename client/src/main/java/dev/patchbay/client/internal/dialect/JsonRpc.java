package dev.patchbay.client.internal.dialect;

import static java.util.Objects.requireNonNullElse;

import dev.patchbay.client.ClientException;
import dev.patchbay.client.internal.link.Message;
import dev.patchbay.client.internal.link.Values;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.JsonBuilder;
import java.util.List;
import java.util.Map;

/** The shapes of JSON-RPC 2.0, for a WebSocket and for POST. */
final class JsonRpc {
    private JsonRpc() {}

    static JsonBuilder envelope() {
        return Json.object().put("jsonrpc", "2.0");
    }

    static Json request(Message message) {
        List<Json> topic = List.of(Json.of(message.name));
        JsonBuilder request = switch (message.kind) {
            case SUBSCRIBE -> method("rpc.subscribe", Json.array(topic));
            case UNSUBSCRIBE -> method("rpc.unsubscribe", Json.array(topic));
            default -> method(message.name, Json.array(message.arguments));
        };
        if (message.kind != Message.Kind.EMIT) {
            request.put("id", message.id);
        }
        return request.put("options", message.options).put("key", message.key).build();
    }

    static JsonBuilder method(String name, Json params) {
        return envelope().put("method", name).put("params", params);
    }

    static void settle(Message message, Map<String, Json> response, Values values) {
        Json error = response.getOrDefault("error", Json.NULL);
        if (error.is(Json.Kind.NULL)) {
            message.reply(response.getOrDefault("result", Json.NULL));
        } else {
            message.refuse(refusal(error, values));
        }
    }

    /** The specification's codes become those that the other dialects give for the same fault. */
    static ClientException refusal(Json error, Values values) {
        int given = (int) Values.number(error.field("code"));
        int code = switch (given) {
            case -32700, -32600, -32602 -> 400;
            case -32601 -> 404;
            case -32603 -> 500;
            default -> given;
        };
        return values.refusal(code, requireNonNullElse(error.field("message"), error), Values.at(error, "data"));
    }
}
