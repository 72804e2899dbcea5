package dev.patchbay.client.internal;

import dev.patchbay.client.SockRpc;
import dev.patchbay.client.internal.link.Message;
import dev.patchbay.client.internal.link.Values;
import dev.patchbay.internal.wire.Json;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Makes the messages that only sock-rpc has. */
record SockRpcMessages(LiveScope scope, @Nullable String module) implements SockRpc {
    @Override
    public CompletableFuture<Void> startSession() {
        return send(message(Message.Kind.SESSION_START, "session start", List.of()), answer -> null);
    }

    @Override
    public CompletableFuture<Void> endSession() {
        return send(message(Message.Kind.SESSION_END, "session end", List.of()), answer -> null);
    }

    @Override
    public CompletableFuture<HttpReply> http(
            String method, String path, Map<String, String> headers, @Nullable Object body) {
        Values values = scope.dialer.settings.values();
        Message request = message(Message.Kind.HTTP, path, body == null ? List.of() : List.of(values.json(body)));
        request.module = module;
        request.extras = Map.of("method", Json.of(method), "headers", values.json(headers));
        return send(request, this::reply);
    }

    @Override
    public SockRpc module(String name) {
        return new SockRpcMessages(scope, name);
    }

    private Message message(Message.Kind kind, String name, List<Json> arguments) {
        return scope.dialer.outbox.message(kind, name, arguments);
    }

    private <T> CompletableFuture<T> send(Message message, Function<Json, T> read) {
        CompletableFuture<T> reply = message.outcome.map(read);
        scope.submit(message);
        return reply;
    }

    private HttpReply reply(Json frame) {
        Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        Json sent = Values.at(frame, "headers");
        if (sent.is(Json.Kind.OBJECT)) {
            sent.fields().forEach((name, value) -> headers.put(name, Values.text(value)));
        }
        long status = Values.number(Values.at(frame, "payload", "httpStatus"));
        return new HttpReply(
                status == 0 ? 200 : (int) status,
                Collections.unmodifiableMap(headers),
                scope.dialer.settings.values().payload(Values.at(frame, "payload", "response")));
    }
}
