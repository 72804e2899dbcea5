package dev.patchbay.internal.dialect.jsonrpc;

import dev.patchbay.DisconnectReason;
import dev.patchbay.Refusal;
import dev.patchbay.internal.dialect.Frames;
import dev.patchbay.internal.dialect.SocketConnection;
import dev.patchbay.internal.hub.Connection;
import dev.patchbay.internal.hub.Credentials;
import dev.patchbay.internal.hub.Hub;
import dev.patchbay.internal.hub.Member;
import dev.patchbay.internal.hub.Peer;
import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.transport.Closure;
import dev.patchbay.internal.transport.Exchange;
import dev.patchbay.internal.wire.Json;
import org.jspecify.annotations.Nullable;

/** One POST: a client that joins, makes its calls and leaves. Owned by the exchange's loop. */
final class RpcPost implements Peer, Connection.Wire {
    private final Hub hub;
    private final Exchange exchange;
    private final Json message;
    private final Connection connection;

    private RpcPost(Hub hub, Exchange exchange, Json message) {
        this.hub = hub;
        this.exchange = exchange;
        this.message = message;
        this.connection = hub.open(exchange.loop(), JsonRpcDialect.NAME, exchange.head(), this);
    }

    static void serve(Hub hub, Exchange exchange) {
        byte[] body = exchange.body();
        if (body == null) {
            Failure tooLarge = hub.failures().of(hub.limits().exceeded(Limit.MESSAGE_BYTES));
            exchange.respond(tooLarge.code(), RpcMessages.failure(Json.NULL, tooLarge));
            return;
        }
        hub.checkCapacity(exchange.head());
        String namespace = SocketConnection.namespaceOf(exchange.head());
        Json message;
        try {
            message = Frames.parse(body, hub.limits());
        } catch (Refusal notJson) {
            exchange.respond(200, RpcMessages.unreadable(notJson.getMessage()));
            return;
        }
        RpcPost post = new RpcPost(hub, exchange, message);
        exchange.onAbort(() -> post.connection.closed(DisconnectReason.CONNECTION_LOST));
        post.connection.join(namespace, new Credentials(exchange.head(), null), post);
    }

    @Override
    public void admitted(Member member) {
        new RpcMessage(member, null, this::answer).handle(message, hub.limits());
    }

    @Override
    public void refused(Failure failure) {
        Json id = message.field("id");
        exchange.respond(failure.code(), RpcMessages.failure(id == null ? Json.NULL : id, failure));
        connection.closed(DisconnectReason.SERVER_DISCONNECTED);
    }

    /** A response has no place for an event. */
    @Override
    public void deliver(Event event) {}

    /** Nor for this. A failed connect hook also fails the calls, which say so. */
    @Override
    public void report(Failure failure) {}

    /** The calls that have begun are still answered. */
    @Override
    public void dismissed() {}

    @Override
    public boolean isOneRequest() {
        return true;
    }

    /** The whole request has been read. */
    @Override
    public void setReading(boolean reading) {}

    @Override
    public void shut(Closure closure) {
        if (closure.reason() == DisconnectReason.TOKEN_EXPIRED) {
            refused(Failure.refused(401, closure.text()));
            return;
        }
        refused(Failure.refused(
                503, closure.equals(Closure.STOPPING) ? "the server is shutting down" : closure.text()));
    }

    private void answer(@Nullable Json answer) {
        if (answer == null) {
            exchange.respond(204, null, new byte[0]);
        } else {
            exchange.respond(200, answer);
        }
        // As a job of its own, because an invalid request is answered in the middle of the admission.
        exchange.loop().execute(() -> connection.closed(DisconnectReason.CLIENT_LEFT));
    }
}
