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
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** An HTTP message, or a call to an upstream: turns the message into a request, and the response into its answer. */
final class GatewayCall extends SockRpcCall {
    private final String module;
    private final @Nullable URI upstream;
    private final GatewayRequest request;

    /**
     * The response's status and headers, from the task or from an earlier attempt with the same key. Null if middleware
     * answered in the task's place.
     */
    private volatile @Nullable Json responseHead;

    GatewayCall(SockRpcConnection socket, Message message, String module, @Nullable URI upstream) {
        super(
                socket,
                message,
                message.type() == MessageType.HTTP ? "http" : message.required("cmd"),
                message.fields().get("payload"));
        this.module = module;
        this.upstream = upstream;
        this.request = message.type() == MessageType.HTTP
                ? GatewayRequest.ofHttp(message, socket.dialect.settings.gateway())
                : GatewayRequest.ofCall(message, options());
    }

    /** Runs as a task. Returns the response's body. */
    Object run(Task task) throws Exception {
        Gateway gateway = connection.dialect.gateway;
        gateway.checkAdmission(task.client());
        if (task.isCancelled()) {
            throw new CancellationException("the task was cancelled");
        }
        User user = task.client().user();
        Routes.Rendered received = upstream == null
                ? gateway.toRoute(request, connection.head, user)
                : gateway.toUpstream(request, upstream, user);
        responseHead = headOf(received);
        return connection.hub.values().payload(bodyOf(received));
    }

    /** The answer has a status and headers, for which a task's result has no place. */
    @Override
    public boolean isAwaitedAfterResume() {
        return false;
    }

    @Override
    public void reply(List<Json> values) {
        Json head = responseHead;
        if (head == null) {
            super.reply(values);
            return;
        }
        int httpStatus = Integer.parseInt(String.valueOf(head.field("status")));
        Json body = Json.single(values);
        Json payload = Json.object()
                .put("response", body)
                .put("httpStatus", httpStatus)
                .build();
        int status = Status.ofHttp(httpStatus);
        String cause = Objects.requireNonNullElse(body.stringField("message"), "HTTP status " + httpStatus);
        JsonBuilder answer = status == Status.OK ? message.success(payload) : message.failure(status, cause, payload);
        connection.send(answer.put("headers", head.field("headers")).build());
    }

    /** An upstream goes by its name, because nodes may know it under different URLs. */
    @Override
    protected Json furtherRequest() {
        return Json.array(List.of(Json.of(upstream == null ? "" : module), request.describe()));
    }

    @Override
    protected @Nullable Json furtherOutcome() {
        return responseHead;
    }

    @Override
    protected void takeFurtherOutcome(Json kept) {
        responseHead = kept;
    }

    private static Json headOf(Routes.Rendered response) {
        JsonBuilder headers = Json.object();
        response.headers().stream()
                // A page's script may never read a cookie that is being set.
                .filter(header -> !header.getKey().equalsIgnoreCase("set-cookie"))
                .forEach(header -> headers.put(header.getKey().toLowerCase(Locale.ROOT), header.getValue()));
        return Json.object()
                .put("status", response.status())
                .put("headers", headers.build())
                .build();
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
