package dev.patchbay.internal.dialect.sockrpc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.patchbay.RawFrames;
import dev.patchbay.Refusal;
import dev.patchbay.internal.dialect.RawCall;
import dev.patchbay.internal.dialect.SocketConnection;
import dev.patchbay.internal.hub.Member;
import dev.patchbay.internal.wire.Json;
import java.net.URI;
import java.util.Map;

/** Reads one WebSocket's messages, and sends each where it belongs. Owned by its loop. */
final class SockRpcConnection extends SocketConnection {
    final SockRpcDialect dialect;
    final Modules modules = new Modules(this);
    final ByteSessions byteSessions = new ByteSessions(this);
    final SessionState session;

    SockRpcConnection(Opening opening, SockRpcDialect dialect) {
        super(opening, SockRpcDialect.NAME);
        this.dialect = dialect;
        this.session = new SessionState(this);
    }

    @Override
    protected void onOpen() {
        if (!modules.wantsWelcome()) {
            send(MessageType.HELLO
                    .message(Status.OK)
                    .put("payload", Json.EMPTY_OBJECT)
                    .build());
        }
        session.open(head.query("seshKey"));
    }

    @Override
    protected void onText(byte[] text) {
        session.inTurn(text.length, () -> read(text));
    }

    @Override
    protected void onBinary(byte[] data) {
        session.inTurn(data.length, () -> byteSessions.onData(data));
    }

    @Override
    protected void onEnd() {
        byteSessions.cancelAll();
        modules.close();
        session.close();
    }

    private void read(byte[] text) {
        Json json;
        try {
            json = parse(text);
        } catch (Refusal notJson) {
            passRaw(RawFrames.TEXT, Json.of(new String(text, UTF_8)), Message.none(), notJson.getMessage());
            return;
        }
        Map<String, Json> fields = json.is(Json.Kind.OBJECT) ? json.fields() : Map.of();
        Json number = fields.get("messageType");
        MessageType type = number == null ? null : MessageType.of(number);
        Message message = new Message(type == null ? MessageType.BASIC : type, fields, text.length);
        if (number == null) {
            passRaw(RawFrames.JSON, json, message, "a message is an object with a 'messageType'");
        } else if (type == null) {
            String shown = number.is(Json.Kind.NUMBER) && number.textSize() < 20
                    ? number.toString()
                    : number.kind().phrase();
            send(message.failure(Status.MALFORMED, "unknown messageType: " + shown));
        } else {
            guarded(message, () -> route(message));
        }
    }

    private void route(Message message) {
        if (message.type() != MessageType.PUBLISH && message.type() != MessageType.HELLO) {
            message.required("id");
        }
        switch (message.type()) {
            case HELLO -> send(message.success(Json.EMPTY_OBJECT).build());
            case SESSION_START -> session.start(message);
            case SESSION_END -> session.end(message);
            case STATUS -> onStatus(message);
            case BYTES_END -> byteSessions.onEnd(message);
            case SESSION_START_ERROR, SESSION_END_ERROR ->
                throw new Message.Malformed("only a server sends a session error");
            default -> session.require(message, () -> guarded(message, () -> serve(message)));
        }
    }

    private void serve(Message message) {
        String module = modules.nameIn(message);
        URI upstream = dialect.settings.upstreams().get(module);
        if (message.type() == MessageType.HTTP || (upstream != null && message.type() == MessageType.CALL)) {
            GatewayCall call = new GatewayCall(this, message, module, upstream);
            String chosen = upstream == null ? module : modules.own();
            modules.member(requireNonNullElse(dialect.settings.gateway().namespace(), chosen))
                    .runTask(call, call::run);
            return;
        }
        Member member = modules.member(module);
        switch (message.type()) {
            case SUBSCRIBE -> member.subscribe(modules.subscription(message, module, true));
            case UNSUBSCRIBE -> member.unsubscribe(modules.subscription(message, module, false));
            case PUBLISH ->
                member.call(new SockRpcCall(
                        this,
                        message,
                        message.required("topic"),
                        message.payload().field("publish")));
            case BASIC -> member.call(new SockRpcCall(this, message, RawFrames.JSON, message.payload()));
            case BYTES_START -> byteSessions.start(message, member);
            default ->
                member.call(new SockRpcCall(
                        this, message, message.required("cmd"), message.fields().get("payload")));
        }
    }

    private void onStatus(Message message) {
        Json credit = message.payload().field("credit");
        if (String.valueOf(message.fields().get("statusCode")).equals(String.valueOf(Status.CANCELLED))) {
            modules.cancel(requireNonNull(message.fields().get("id")).toString())
                    .thenAccept(found -> {
                        if (!found) {
                            send(message.failure(404, "no unfinished call has this id"));
                        }
                    });
        } else if (credit != null) {
            byteSessions.onCredit(message.required("id"), credit);
        } else {
            throw new Message.Malformed("a client's status message has statusCode 670, or payload.credit");
        }
    }

    private void passRaw(String event, Json value, Message message, String otherwise) {
        Member member = connection.member(modules.own());
        if (member == null || !RawCall.offer(member, outbox, event, value)) {
            send(message.failure(Status.MALFORMED, otherwise));
        }
    }

    /** Runs a step for a message, and answers the message if the step finds fault with it. */
    private void guarded(Message message, Runnable step) {
        try {
            step.run();
        } catch (Message.Malformed malformed) {
            send(message.failure(Status.MALFORMED, String.valueOf(malformed.getMessage())));
        } catch (Refusal refusal) {
            send(message.failure(hub.failures().of(refusal)));
        }
    }
}
