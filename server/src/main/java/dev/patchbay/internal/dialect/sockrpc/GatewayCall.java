package dev.patchbay.internal.dialect.sockrpc;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.patchbay.Refusal;
import dev.patchbay.Task;
import dev.patchbay.User;
import dev.patchbay.internal.http.Routes;
import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.JsonBuilder;
import dev.patchbay.internal.wire.Utf8;
import dev.patchbay.internal.wire.WireException;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An HTTP message, or a call to an upstream: turns the message into a request, and the response into its answer. */
final class GatewayCall extends SockRpcCall {
    private final @Nullable URI upstream;
    private final GatewayRequest request;

    /** Set by the task before its reply is handed to the loop. Null if middleware answered in its place. */
    private Routes.@Nullable Rendered response;

    GatewayCall(SockRpcConnection socket, Message message, @Nullable URI upstream) {
        super(
                socket,
                message,
                message.type() == MessageType.HTTP ? "http" : message.required("cmd"),
                message.fields().get("payload"));
        this.upstream = upstream;
        this.request = message.type() == MessageType.HTTP
                ? GatewayRequest.ofHttp(message)
                : GatewayRequest.ofCall(message, options());
    }

    /** Runs as a task. Returns the response's body. */
    Object run(Task task) throws Exception {
        Gateway gateway = connection.dialect.gateway;
        User user = task.client().user();
        Routes.Rendered received = upstream == null
                ? gateway.toRoute(request, connection.head, user)
                : gateway.toUpstream(request, upstream, user);
        response = received;
        return connection.hub.values().payload(bodyOf(received));
    }

    /** The answer has a status and headers, for which a task's result has no place. */
    @Override
    public boolean isAwaitedAfterResume() {
        return false;
    }

    @Override
    public void reply(List<Json> values) {
        if (response == null) {
            super.reply(values);
            return;
        }
        Json body = Json.single(values);
        Json payload = Json.object()
                .put("response", body)
                .put("httpStatus", response.status())
                .build();
        int status = Status.ofHttp(response.status());
        String cause = Objects.requireNonNullElse(body.stringField("message"), "HTTP status " + response.status());
        JsonBuilder answer = status == Status.OK ? message.success(payload) : message.failure(status, cause, payload);
        JsonBuilder headers = Json.object();
        response.headers().stream()
                // A page's script may never read a cookie that is being set.
                .filter(header -> !header.getKey().equalsIgnoreCase("set-cookie"))
                .forEach(header -> headers.put(header.getKey().toLowerCase(Locale.ROOT), header.getValue()));
        connection.send(answer.put("headers", headers.build()).build());
    }

    private Json bodyOf(Routes.Rendered received) {
        byte[] body = received.body();
        String type = GatewayRequest.contentType(received.headers());
        if (body.length == 0 || request.method().equals("HEAD")) {
            return Json.NULL;
        } else if (type.contains("json")) {
            try {
                return Json.parse(body, connection.hub.limits().get(Limit.JSON_DEPTH));
            } catch (WireException notJson) {
                throw new Refusal(502, "the response is not the JSON that it claims: " + notJson.getMessage());
            }
        }
        boolean text = (type.startsWith("text/") || type.contains("xml")) && Utf8.isValid(body, 0, body.length);
        return text ? Json.of(new String(body, UTF_8)) : Json.of(body);
    }
}
