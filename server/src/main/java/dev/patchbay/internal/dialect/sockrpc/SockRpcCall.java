package dev.patchbay.internal.dialect.sockrpc;

import dev.patchbay.internal.calls.Invocation;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.wire.Json;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A message that runs a handler. */
class SockRpcCall extends Invocation {
    final SockRpcConnection connection;
    final Message message;

    SockRpcCall(SockRpcConnection connection, Message message, String event, @Nullable Json argument) {
        super(event, argument == null ? List.of() : List.of(argument), message.size());
        this.connection = connection;
        this.message = message;
    }

    @Override
    protected final Map<String, Json> header() {
        return message.fields();
    }

    @Override
    public final boolean packsArguments() {
        return true;
    }

    @Override
    public final boolean wantsReply() {
        return true;
    }

    @Override
    public final void progress(Json value) {
        sendStatus(Json.object().put("status", value).build());
    }

    @Override
    public void reply(List<Json> values) {
        if (message.fields().containsKey("id")) {
            connection.send(message.response(Json.single(values)).build());
        }
    }

    @Override
    public void fail(Failure failure) {
        connection.send(message.failure(failure));
    }

    final void sendStatus(Json payload) {
        connection.send(message.status(payload));
    }
}
