package dev.patchbay.internal.dialect.socketio;

import dev.patchbay.DisconnectReason;
import dev.patchbay.Refusal;
import dev.patchbay.internal.dialect.socketio.engine.EngineListener;
import dev.patchbay.internal.dialect.socketio.engine.EngineSession;
import dev.patchbay.internal.hub.Connection;
import dev.patchbay.internal.hub.Credentials;
import dev.patchbay.internal.hub.Hub;
import dev.patchbay.internal.hub.Member;
import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.loop.Timer;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.model.Ids;
import dev.patchbay.internal.recovery.Resume;
import dev.patchbay.internal.transport.Closure;
import dev.patchbay.internal.transport.Query;
import dev.patchbay.internal.wire.EngineVersion;
import dev.patchbay.internal.wire.Footprint;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.JsonBuilder;
import dev.patchbay.internal.wire.PacketType;
import dev.patchbay.internal.wire.SocketIoDecoder;
import dev.patchbay.internal.wire.SocketIoPacket;
import dev.patchbay.internal.wire.WireException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads one connection's Socket.IO packets, for all its namespaces. Owned by the session's loop. */
final class SocketIoConnection implements EngineListener, Connection.Wire {
    final Hub hub;
    final EngineSession session;

    private final Connection connection;
    private final SocketIoDecoder decoder;

    /** Set while the connection is in no namespace, where it would hold resources without ever authenticating. */
    private @Nullable Timer joinDeadline;

    private boolean wasAdmitted;

    /** What is counted for a packet whose attachments have yet to come. */
    private long heldForAttachments;

    SocketIoConnection(Hub hub, EngineSession session) {
        this.hub = hub;
        this.session = session;
        this.connection = hub.open(session.loop(), SocketIoDialect.NAME, session.head(), this);
        connection.setPolling(session.isPolling());
        LimitSettings limits = hub.limits();
        this.decoder = new SocketIoDecoder(
                limits.get(Limit.MESSAGE_BYTES), limits.get(Limit.JSON_DEPTH), limits.get(Limit.ATTACHMENTS));
    }

    SocketIoConnection open() {
        membershipChanged();
        if (isV2()) {
            // A version 2 client does not ask for the root namespace.
            join(SocketIoPacket.ROOT, Json.EMPTY_OBJECT);
        }
        return this;
    }

    @Override
    public void onText(byte[] packet) {
        handle(decoder.text(packet, 1));
    }

    @Override
    public void onBinary(byte[] data) {
        handle(decoder.binary(data));
    }

    @Override
    public void onCameBack() {
        connection.proven();
    }

    @Override
    public void onUpgraded() {
        connection.setPolling(false);
    }

    @Override
    public void onClosed(DisconnectReason reason) {
        connection.closed(reason);
        if (joinDeadline != null) {
            joinDeadline.cancel();
        }
    }

    @Override
    public void setReading(boolean reading) {
        session.setReading(reading);
    }

    @Override
    public void shut(Closure closure) {
        session.close(closure);
    }

    @Override
    public void abort(Closure closure) {
        session.abort(closure);
    }

    boolean isV2() {
        return session.version() == EngineVersion.V3;
    }

    void send(PacketType type, String namespace, long ackId, List<Json> values) {
        session.outbox().send(new SocketIoPacket(type, namespace, ackId, values).encode(session.version()));
    }

    void membershipChanged() {
        boolean inAny = connection.isInAnyNamespace();
        wasAdmitted |= inAny;
        if (inAny && joinDeadline != null) {
            joinDeadline.cancel();
            joinDeadline = null;
        } else if (!inAny && joinDeadline == null) {
            joinDeadline = session.loop()
                    .after(
                            hub.limits().get(Limit.HANDSHAKE_MILLIS),
                            () -> session.abort(Closure.refused(hub.limits().exceeded(Limit.HANDSHAKE_MILLIS))));
        }
    }

    private void handle(@Nullable SocketIoPacket packet) {
        if (packet == null || heldForAttachments > 0) {
            countAttachments();
        }
        if (packet == null) {
            return;
        }
        // Version 2 puts a query behind the namespace's name, in any of its packets.
        int queryStart = isV2() ? packet.namespace().indexOf('?') : -1;
        String namespace =
                queryStart < 0 ? packet.namespace() : packet.namespace().substring(0, queryStart);
        Member member = connection.member(namespace);
        switch (packet.type()) {
            case EVENT -> onEvent(member, namespace, packet);
            case CONNECT -> {
                if (member == null) {
                    join(
                            namespace,
                            queryStart < 0
                                    ? authOf(packet)
                                    : queryAsAuth(packet.namespace().substring(queryStart + 1)));
                }
            }
            case ACK -> {
                if (member != null) {
                    member.answered(packet.ackId(), packet.values());
                }
            }
            case DISCONNECT -> {
                if (member != null) {
                    member.end(DisconnectReason.CLIENT_LEFT);
                    membershipChanged();
                }
            }
            case CONNECT_ERROR -> throw new WireException("only a server sends a connect error");
        }
    }

    private void countAttachments() {
        // The packet's text may be a slice for each of its values.
        long held = 2 * Footprint.ofArray(decoder.awaitedBytes());
        if (!connection.workload().hasRoomFor(held - heldForAttachments)) {
            throw new WireException(WireException.Fault.NO_ROOM, "there is no room for this packet");
        }
        connection.workload().hold(held - heldForAttachments);
        heldForAttachments = held;
    }

    private void onEvent(@Nullable Member member, String namespace, SocketIoPacket packet) {
        if (member != null) {
            SocketIoCall.plain(this, namespace, packet, decoder.packetBytes()).route(member);
        } else if (wasAdmitted) {
            // It may have crossed a disconnect on the wire, which is no reason to end the other namespaces.
            SocketIoCall.plain(this, namespace, packet, 0).fail(Failure.refused(401, "not connected to " + namespace));
        } else {
            throw new WireException("an event came before its namespace was joined");
        }
    }

    private void join(String namespace, Json auth) {
        // A version 2 client works its id out from the session's. Only long polling makes that one a secret.
        boolean derivedId =
                isV2() && (!session.isPolling() || hub.settings().socketIo().exposesV2SessionIds());
        String prefix = namespace.equals(SocketIoPacket.ROOT) ? "" : namespace + "#";
        String id = derivedId ? prefix + session.id() : Ids.next();
        connection.join(
                namespace,
                id,
                new Credentials(session.head(), auth, resumeIn(auth)),
                new SocketIoPeer(this, namespace, auth));
    }

    /** Nothing on the wire tells a client that can resume from an older one of the same protocol, so those opt out. */
    private @Nullable Resume resumeIn(Json auth) {
        if (isV2() || String.valueOf(auth.field("recovery")).equals("false")) {
            return null;
        }
        Json offset = Objects.requireNonNullElse(auth.field("offset"), Json.NULL);
        return new Resume(
                Objects.requireNonNullElse(auth.stringField("pid"), ""),
                offset.is(Json.Kind.NULL) ? "" : offset.is(Json.Kind.STRING) ? offset.string() : offset.toString(),
                session.outbox());
    }

    private static Json authOf(SocketIoPacket packet) {
        return packet.values().isEmpty()
                ? Json.EMPTY_OBJECT
                : packet.values().get(0).trimmed();
    }

    private static Json queryAsAuth(String query) {
        JsonBuilder auth = Json.object();
        try {
            Query.forEach(query, auth::put);
        } catch (Refusal broken) {
            throw new WireException(broken.getMessage());
        }
        return auth.build();
    }
}
