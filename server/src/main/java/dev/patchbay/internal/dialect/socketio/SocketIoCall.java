package dev.patchbay.internal.dialect.socketio;

import dev.patchbay.internal.calls.Invocation;
import dev.patchbay.internal.config.dialects.SocketIoSettings;
import dev.patchbay.internal.hub.Member;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.PacketType;
import dev.patchbay.internal.wire.SocketIoPacket;
import java.util.List;
import java.util.Map;

/**
 * An incoming event, answered by its ack. A caller that wants progress, cancellation or options wraps the event:
 * {@code ["patchbay:call", {"id": …, "event": …, "options": …}, …arguments]}.
 */
final class SocketIoCall extends Invocation {
    private static final String WRAPPED = "patchbay:call";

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
        String event = name.is(Json.Kind.STRING) ? name.name() : name.toString();
        return new SocketIoCall(
                connection, namespace, packet.ackId(), event, values.subList(1, values.size()), Map.of(), size);
    }

    void route(Member member) {
        SocketIoSettings settings = connection.hub.settings().socketIo();
        if (event().equals(settings.subscribeEvent())) {
            member.subscribe(this);
        } else if (event().equals(settings.unsubscribeEvent())) {
            member.unsubscribe(this);
        } else if (event().equals(WRAPPED) && header.isEmpty()) {
            unwrap(member);
        } else if (event().equals(CANCEL)) {
            cancelOther(member::cancel);
        } else {
            member.call(this);
        }
    }

    @Override
    protected Map<String, Json> header() {
        return header;
    }

    @Override
    public boolean wantsReply() {
        return ackId != SocketIoPacket.NO_ACK;
    }

    @Override
    public void progress(Json value) {
        sendEvent(List.of(Json.of(PROGRESS), progressReport(value)));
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
            sendEvent(SocketIoPeer.applicationError(failure));
        }
    }

    private void sendEvent(List<Json> values) {
        connection.send(PacketType.EVENT, namespace, SocketIoPacket.NO_ACK, values);
    }

    private void unwrap(Member member) {
        String event = firstArgument().stringField("event");
        if (event == null) {
            fail(Failure.refused(400, WRAPPED + " needs a first argument with a string 'event'"));
            return;
        }
        List<Json> rest = arguments().subList(1, arguments().size());
        new SocketIoCall(
                        connection,
                        namespace,
                        ackId,
                        event,
                        rest,
                        firstArgument().fields(),
                        size())
                .route(member);
    }
}
