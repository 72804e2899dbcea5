package dev.patchbay.internal.dialect.jsonrpc;

import static java.util.Objects.requireNonNull;

import dev.patchbay.Refusal;
import dev.patchbay.internal.calls.Invocation;
import dev.patchbay.internal.dialect.Frames;
import dev.patchbay.internal.dialect.SocketConnection;
import dev.patchbay.internal.hub.Credentials;
import dev.patchbay.internal.hub.Member;
import dev.patchbay.internal.hub.Peer;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.model.TaskResult;
import dev.patchbay.internal.recovery.Resume;
import dev.patchbay.internal.transport.Closure;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.JsonBuilder;
import org.jspecify.annotations.Nullable;

/** JSON-RPC on a WebSocket, which is one client. Owned by its loop. */
final class RpcSocket extends SocketConnection implements Peer {
    private static final Event.Encoder ENCODER =
            (event, namespace) -> Frames.text(notification(event).build());

    private static final Event.Encoder WITH_OFFSET = (event, namespace) -> Frames.text(forSession(event));

    private final String namespace;
    private Event.Encoder encoder = ENCODER;
    private @Nullable Member member;

    RpcSocket(Opening opening) {
        super(opening, JsonRpcDialect.NAME);
        namespace = namespaceOf(head);
    }

    @Override
    protected void onOpen() {
        member = connection.join(namespace, new Credentials(head, Resume.fromQuery(head, outbox)), this);
    }

    @Override
    protected void onText(byte[] text) {
        Json message;
        try {
            message = parse(text);
        } catch (Refusal notJson) {
            send(RpcMessages.unreadable(notJson.getMessage()));
            return;
        }
        new RpcMessage(requireNonNull(member), this, this::sendIfAny).handle(message, hub.limits());
    }

    /** Some clients send their JSON in binary frames. */
    @Override
    protected void onBinary(byte[] data) {
        onText(data);
    }

    @Override
    public void admitted(Member admitted) {
        encoder = admitted.sessionKey() == null ? ENCODER : WITH_OFFSET;
        if (head.query("resume") != null) {
            send(RpcMessages.notification("rpc.session", admitted.welcome()).build());
        }
    }

    @Override
    public void refused(Failure failure) {
        report(failure);
        refuse(failure);
    }

    @Override
    public void deliver(Event event) {
        outbox.send(event.frames(encoder, namespace));
    }

    @Override
    public boolean ask(Event event, long questionId) {
        send(notification(event).put("id", questionId).build());
        return true;
    }

    @Override
    public void report(Failure failure) {
        send(RpcMessages.failure(Json.NULL, failure));
    }

    @Override
    public void dismissed() {
        close(Closure.DISCONNECTED);
    }

    private void sendIfAny(@Nullable Json answer) {
        if (answer != null) {
            send(answer);
        }
    }

    private static JsonBuilder notification(Event event) {
        return RpcMessages.notification(event.name(), Json.array(event.arguments()))
                .put("topics", event.topicsIfAny());
    }

    /** What a task reports to its session looks as it does on the connection that called. */
    private static Json forSession(Event event) {
        if (event.name().equals(Invocation.PROGRESS)) {
            return RpcMessages.progress(Json.single(event.arguments()));
        }
        TaskResult result = TaskResult.in(event);
        JsonBuilder message = result == null || result.id() == null
                ? notification(event)
                : RpcMessages.response(result.id(), result.value(), result.failure());
        return message.put("offset", event.offsetText()).build();
    }
}
