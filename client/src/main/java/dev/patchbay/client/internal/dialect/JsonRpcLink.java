package dev.patchbay.client.internal.dialect;

import dev.patchbay.client.internal.link.Attempt;
import dev.patchbay.client.internal.link.Message;
import dev.patchbay.client.internal.link.Values;
import dev.patchbay.internal.wire.Json;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** JSON-RPC 2.0 over a WebSocket. */
final class JsonRpcLink extends WebSocketLink {
    JsonRpcLink(Attempt attempt) {
        super(attempt);
    }

    @Override
    public void open(@Nullable String token) {
        connect(resuming(settings.address(settings.pathOr("/rpc")))
                .namespace(settings.namespace)
                .token(token));
    }

    @Override
    void onOpen() {
        if (settings.isForeign) {
            attempt.ready(null, false);
        }
    }

    @Override
    void onText(byte[] text) {
        Json frame = Json.parse(text, Values.MAX_DEPTH);
        for (Json message : frame.is(Json.Kind.ARRAY) ? frame.elements() : List.of(frame)) {
            Map<String, Json> fields = message.fields();
            Json method = fields.get("method");
            if (method == null) {
                onResponse(fields);
            } else {
                onRequest(Values.text(method), fields);
            }
        }
    }

    @Override
    public CompletableFuture<?> send(Message message) {
        return write(JsonRpc.request(message));
    }

    @Override
    public void cancel(Message message) {
        write(JsonRpc.method("rpc.cancel", Json.object().put("id", message.id).build())
                .build());
    }

    private void onResponse(Map<String, Json> response) {
        Json id = response.getOrDefault("id", Json.NULL);
        if (id.is(Json.Kind.NULL)) {
            attempt.error(JsonRpc.refusal(response.getOrDefault("error", Json.NULL), settings.values()));
        } else {
            attempt.awaiting(Values.number(id))
                    .ifPresent(message -> JsonRpc.settle(message, response, settings.values()));
        }
    }

    private void onRequest(String method, Map<String, Json> request) {
        Json params = request.getOrDefault("params", Json.NULL);
        Json id = request.get("id");
        switch (method) {
            case "rpc.session" -> attempt.ready(params.stringField("id"), resumeFrom(params));
            case "rpc.progress" ->
                attempt.awaiting(Values.number(params.field("id")))
                        .ifPresent(message -> message.report(Values.at(params, "value")));
            default -> {
                advanceTo(request.get("offset"));
                attempt.event(method, argumentsIn(params), id == null ? null : new Request(id));
            }
        }
    }

    private static List<Json> argumentsIn(Json params) {
        return switch (params.kind()) {
            case ARRAY -> params.elements();
            case NULL -> List.of();
            default -> List.of(params);
        };
    }

    private final class Request implements Attempt.Question {
        private final Json id;

        Request(Json id) {
            this.id = id;
        }

        @Override
        public void answer(Json value) {
            write(JsonRpc.envelope().put("id", id).put("result", value).build());
        }

        @Override
        public void refuse(int code, String message) {
            Json error = Json.object()
                    .put("code", code == 404 ? -32601 : -32603)
                    .put("message", message)
                    .build();
            write(JsonRpc.envelope().put("id", id).put("error", error).build());
        }
    }
}
