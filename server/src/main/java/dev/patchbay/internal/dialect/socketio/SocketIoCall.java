package dev.patchbay.internal.dialect.socketio;

import dev.patchbay.internal.hub.Failure;
import dev.patchbay.internal.hub.Invocation;
import dev.patchbay.internal.hub.Member;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.PacketType;
import dev.patchbay.internal.wire.SocketIoPacket;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An incoming event, answered by its ack. A caller that wants progress, cancellation or options wraps the event:
 * {@code ["patchbay:call", {"id": …, "event": …, "options": …}, …arguments]}.
 */
final class SocketIoCall extends Invocation {
    private static final String SUBSCRIBE = "wsem:register";
    private static final String UNSUBSCRIBE = "wsem:unregister";
    private static final String WRAPPED = "patchbay:call";
    private static final String CANCEL = "patchbay:cancel";
    private static final Json PROGRESS = Json.of("patchbay:progress");

    private final SocketIoConnection connection;
    private final String namespace;
    private final long ackId;

    /** The header of a wrapped call, and else empty. */
    private final Map<String, Json> header;

    private SocketIoCall(
            SocketIoConnection connection,
            String namespace,
            long ackId,
            String event,
            List<Json> arguments,
            Map<String, Json> header,
            int size) {
        super(event, arguments, size);
        this.connection = connection;
        this.namespace = namespace;
        this.ackId = ackId;
        this.header = header;
    }

    static SocketIoCall plain(SocketIoConnection connection, String namespace, SocketIoPacket packet, int size) {
        List<Json> values = packet.values();
        Json name = values.get(0);
        String event = name.is(Json.Kind.STRING) ? name.string() : name.toString();
        return new SocketIoCall(
                connection, namespace, packet.ackId(), event, values.subList(1, values.size()), Map.of(), size);
    }

    static void route(SocketIoConnection connection, Member member, SocketIoPacket packet, int size) {
        SocketIoCall call = plain(connection, member.namespace().name(), packet, size);
        switch (call.event()) {
            case SUBSCRIBE -> member.subscribe(call);
            case UNSUBSCRIBE -> member.unsubscribe(call);
            case WRAPPED -> call.unwrap(member);
            case CANCEL -> call.cancelOther(member);
            default -> member.call(call);
        }
    }

    @Override
    public Json options() {
        Json options = header.get("options");
        return options != null && options.is(Json.Kind.OBJECT) ? options : Json.EMPTY_OBJECT;
    }

    @Override
    public @Nullable String cancelId() {
        Json id = header.get("id");
        return id == null ? null : id.toString();
    }

    @Override
    public boolean wantsReply() {
        return ackId != SocketIoPacket.NO_ACK;
    }

    @Override
    public boolean wantsProgress() {
        return header.containsKey("id");
    }

    @Override
    public void progress(Json value) {
        Json report =
                Json.object().put("id", header.get("id")).put("value", value).build();
        connection.send(PacketType.EVENT, namespace, SocketIoPacket.NO_ACK, List.of(PROGRESS, report));
    }

    @Override
    public void reply(List<Json> values) {
        if (wantsReply()) {
            connection.send(PacketType.ACK, namespace, ackId, values);
        }
    }

    @Override
    public void fail(Failure failure) {
        if (wantsReply()) {
            reply(List.of(Json.object()
                    .put("emitError", failure.message())
                    .put("evt", event())
                    .put("code", failure.code())
                    .put("parameters", failure.parametersIfAny())
                    .build()));
        } else {
            connection.send(PacketType.EVENT, namespace, SocketIoPacket.NO_ACK, SocketIoPeer.applicationError(failure));
        }
    }

    private void unwrap(Member member) {
        String event = firstArgument().stringField("event");
        if (event == null) {
            fail(Failure.refused(400, WRAPPED + " needs a first argument with a string 'event'"));
            return;
        }
        List<Json> rest = arguments().subList(1, arguments().size());
        member.call(new SocketIoCall(
                connection, namespace, ackId, event, rest, firstArgument().fields(), size()));
    }

    private void cancelOther(Member member) {
        Json id = firstArgument().field("id");
        if (id == null) {
            fail(Failure.refused(400, CANCEL + " needs an argument with the call's 'id'"));
        } else {
            reply(List.of(member.cancel(id.toString()) ? Json.TRUE : Json.FALSE));
        }
    }

    private Json firstArgument() {
        return arguments().isEmpty() ? Json.NULL : arguments().get(0);
    }
}
