package dev.patchbay.internal.dialect.sockrpc;

import static java.util.Objects.requireNonNull;

import dev.patchbay.RawFrames;
import dev.patchbay.Refusal;
import dev.patchbay.internal.calls.Invocation;
import dev.patchbay.internal.dialect.Frames;
import dev.patchbay.internal.hub.Member;
import dev.patchbay.internal.hub.Peer;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.model.TaskResult;
import dev.patchbay.internal.transport.Closure;
import dev.patchbay.internal.wire.Frame;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.JsonBuilder;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes what the hub has for one of a connection's memberships. */
final class SockRpcPeer implements Peer {
    private static final Event.Encoder IN_OWN = (event, namespace) -> frame(event, null, null);
    private static final Event.Encoder IN_MODULE = (event, namespace) -> frame(event, namespace, null);
    private static final Event.Encoder WITH_OFFSET = (event, namespace) -> forSession(event);

    private final SockRpcConnection socket;
    private final String namespace;
    private final boolean own;
    private Event.Encoder encoder;
    private @Nullable Failure refusal;

    SockRpcPeer(SockRpcConnection socket, String namespace) {
        this.socket = socket;
        this.namespace = namespace;
        this.own = namespace.equals(socket.modules.own());
        this.encoder = own ? IN_OWN : IN_MODULE;
    }

    Refusal refusal() {
        Failure failure = requireNonNull(refusal);
        return new Refusal(failure.code(), failure.message());
    }

    @Override
    public void admitted(Member member) {
        socket.modules.admitted(namespace);
        if (member.sessionKey() != null) {
            encoder = WITH_OFFSET;
        }
        if (own && socket.modules.wantsWelcome()) {
            socket.send(MessageType.HELLO
                    .message(Status.OK)
                    .put("payload", member.welcome())
                    .build());
        }
    }

    /** The hub has already failed the messages that waited for the admission. */
    @Override
    public void refused(Failure failure) {
        refusal = failure;
        if (own) {
            socket.modules.turnedAway(failure);
        }
    }

    @Override
    public void deliver(Event event) {
        socket.outbox.send(event.frames(encoder, namespace));
    }

    @Override
    public void report(Failure failure) {
        socket.send(Message.none().failure(failure));
    }

    @Override
    public void dismissed() {
        if (own) {
            socket.close(Closure.DISCONNECTED);
        } else {
            socket.modules.dismissed(namespace);
            deliver(new Event(Event.DISCONNECT, List.of(), false));
        }
    }

    /** What a task reports to its session looks as it does on the connection that called. */
    private static Frame forSession(Event event) {
        if (event.name().equals(Invocation.PROGRESS)) {
            Map<String, Json> report = event.arguments().get(0).fields();
            Json status = Json.object().put("status", report.get("value")).build();
            return Frames.text(new Message(MessageType.CALL, report, 0).status(status));
        }
        TaskResult result = TaskResult.in(event);
        if (result == null || result.id() == null) {
            return frame(event, null, event.offsetText());
        }
        Message call = new Message(MessageType.CALL, Map.of("id", result.id(), "cmd", Json.of(result.event())), 0);
        JsonBuilder answer = result.failure() == null ? call.response(result.value()) : call.failed(result.failure());
        return Frames.text(answer.put("offset", event.offsetText()).build());
    }

    /** A publish has no id, which would settle a request that has the same one. */
    private static Frame frame(Event event, @Nullable String module, @Nullable String offset) {
        // A bare frame has no place for an offset, and would be replayed to a client that has had it.
        Frame raw = event.name().equals(RawFrames.BINARY) || offset != null
                ? null
                : Frames.raw(event.name(), event.arguments());
        if (raw != null && raw.kind() == Frame.Kind.TEXT) {
            return raw;
        }
        return Frames.text(Json.object()
                .put("messageType", MessageType.PUBLISH.number)
                .put("topic", event.name())
                .put(
                        "payload",
                        Json.object()
                                .put("publish", Json.single(event.arguments()))
                                .build())
                .put("topics", event.topicsIfAny())
                .put("moduleURI", module)
                .put("offset", offset)
                .build());
    }
}
