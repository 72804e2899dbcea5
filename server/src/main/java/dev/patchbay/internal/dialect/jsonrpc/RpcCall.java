package dev.patchbay.internal.dialect.jsonrpc;

import dev.patchbay.internal.calls.Invocation;
import dev.patchbay.internal.hub.Member;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.wire.Json;
import java.util.List;
import java.util.Map;

/** One valid request or notification. */
final class RpcCall extends Invocation {
    private final RpcMessage message;
    private final Map<String, Json> request;

    RpcCall(RpcMessage message, String method, Json params, Map<String, Json> request, int size) {
        super(
                method,
                params.is(Json.Kind.ARRAY)
                        ? params.elements()
                        : params.is(Json.Kind.NULL) ? List.of() : List.of(params),
                size);
        this.message = message;
        this.request = request;
    }

    void route(Member member) {
        if (message.socket() == null && (event().equals("rpc.subscribe") || event().equals("rpc.unsubscribe"))) {
            fail(Failure.refused(400, "a POST gets no events: subscribe over a WebSocket or Server-Sent Events"));
            return;
        }
        switch (event()) {
            case "rpc.subscribe" -> member.subscribe(this);
            case "rpc.unsubscribe" -> member.unsubscribe(this);
            case "rpc.cancel" -> cancelOther(member::cancel);
            default -> member.call(this);
        }
    }

    @Override
    protected Map<String, Json> header() {
        return request;
    }

    @Override
    public boolean wantsReply() {
        return request.containsKey("id");
    }

    @Override
    public void progress(Json value) {
        RpcSocket socket = message.socket();
        if (socket != null) {
            socket.send(RpcMessages.progress(progressReport(value)));
        }
    }

    @Override
    public void reply(List<Json> values) {
        Json id = request.get("id");
        message.ended(id == null ? null : RpcMessages.result(id, Json.single(values)));
    }

    @Override
    public void fail(Failure failure) {
        Json id = request.get("id");
        message.ended(id == null ? null : RpcMessages.failure(id, failure));
    }

    @Override
    public void answeredElsewhere() {
        message.ended(null);
    }
}
