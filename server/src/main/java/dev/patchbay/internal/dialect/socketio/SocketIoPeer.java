package dev.patchbay.internal.dialect.socketio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.patchbay.internal.hub.Member;
import dev.patchbay.internal.hub.Peer;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.model.TaskResult;
import dev.patchbay.internal.transport.Closure;
import dev.patchbay.internal.transport.Outbox;
import dev.patchbay.internal.wire.EngineVersion;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.PacketType;
import dev.patchbay.internal.wire.SocketIoPacket;
import java.util.ArrayList;
import java.util.List;

/** Writes what the hub has for one client as Socket.IO packets. */
final class SocketIoPeer implements Peer {
    private static final Event.Encoder FOR_V3 = (event, namespace) ->
            packet(event, namespace, SocketIoPacket.NO_ACK).encode(EngineVersion.V3);
    private static final Event.Encoder FOR_V4 = (event, namespace) ->
            packet(event, namespace, SocketIoPacket.NO_ACK).encode(EngineVersion.V4);

    /** A stock client takes any event's last string for its offset, so even a volatile event must end in a true one. */
    private static final Event.Encoder WITH_OFFSET = (event, namespace) -> {
        SocketIoPacket packet = packet(event, namespace, SocketIoPacket.NO_ACK);
        packet.values().add(Json.of(requireNonNull(event.offsetText())));
        return packet.encode(EngineVersion.V4);
    };

    private final SocketIoConnection connection;
    private final String namespace;

    /** Both are at hand here, so that a delivery touches as few objects as it can. */
    private final Outbox outbox;

    private Event.Encoder encoder;

    /** Whether the client asked if this server has the extensions. Other clients get only the standard fields. */
    private final boolean extended;

    SocketIoPeer(SocketIoConnection connection, String namespace, Json auth) {
        this.extended = String.valueOf(auth.field("patchbay")).equals("true");
        this.connection = connection;
        this.namespace = namespace;
        this.outbox = connection.session.outbox();
        this.encoder = connection.isV2() ? FOR_V3 : FOR_V4;
    }

    /** The values of the event that tells of a failure for which no ack is open. */
    static List<Json> applicationError(Failure failure) {
        Json error = Json.object()
                .put("message", failure.message())
                .put("parameters", failure.parameters())
                .build();
        return List.of(Json.of(Failure.EVENT), error);
    }

    @Override
    public void admitted(Member member) {
        if (member.sessionKey() != null) {
            encoder = WITH_OFFSET;
        }
        Json welcome = Json.object()
                .put("sid", member.id())
                .put("pid", member.sessionKey())
                .put("patchbay", extended ? Json.TRUE : null)
                .build();
        send(PacketType.CONNECT, connection.isV2() ? List.of() : List.of(welcome));
        connection.membershipChanged();
    }

    @Override
    public void refused(Failure failure) {
        if (failure.kind() == Failure.Kind.UNAVAILABLE) {
            // A client takes a connect error as final, but comes back after a lost connection.
            connection.shut(Closure.unavailable(failure.message()));
            return;
        }
        Json error = connection.isV2()
                ? Json.of(failure.message())
                : Json.object()
                        .put("message", failure.message())
                        .put("data", failure.parametersIfAny())
                        .put("code", extended ? Json.of(failure.code()) : null)
                        .build();
        // This packet has no binary form.
        byte[] text = error.toString().getBytes(UTF_8);
        send(PacketType.CONNECT_ERROR, List.of(Json.parse(text, Integer.MAX_VALUE)));
    }

    @Override
    public void deliver(Event event) {
        outbox.send(event.frames(encoder, namespace));
    }

    @Override
    public boolean ask(Event event, long questionId) {
        outbox.send(packet(event, namespace, questionId).encode(connection.session.version()));
        return true;
    }

    @Override
    public void report(Failure failure) {
        send(PacketType.EVENT, applicationError(failure));
    }

    @Override
    public void dismissed() {
        send(PacketType.DISCONNECT, List.of());
        connection.membershipChanged();
    }

    private void send(PacketType type, List<Json> values) {
        connection.send(type, namespace, SocketIoPacket.NO_ACK, values);
    }

    private static SocketIoPacket packet(Event event, String namespace, long ackId) {
        List<Json> values = new ArrayList<>(event.arguments().size() + 2);
        if (event.topics().isEmpty()) {
            values.add(Json.of(event.name()));
        } else {
            values.add(Json.of(Event.WITH_TOPICS));
            values.add(Json.object()
                    .put("event", event.name())
                    .put("topics", event.topicsIfAny())
                    .build());
        }
        // The id of a task's ack means nothing on a later connection, so there its result stays an event.
        TaskResult result = TaskResult.in(event);
        values.addAll(result == null ? event.arguments() : List.of(result.toJson()));
        return new SocketIoPacket(PacketType.EVENT, namespace, ackId, values);
    }
}
