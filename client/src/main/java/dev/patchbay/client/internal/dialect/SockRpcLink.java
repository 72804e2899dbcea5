package dev.patchbay.client.internal.dialect;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.patchbay.client.ClientException;
import dev.patchbay.client.internal.link.Attempt;
import dev.patchbay.client.internal.link.Message;
import dev.patchbay.client.internal.link.Values;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.JsonBuilder;
import dev.patchbay.internal.wire.WireException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** vue-sock-rpc's protocol, with Patchbay's cancellation, byte sessions and resuming. */
final class SockRpcLink extends WebSocketLink {
    private final SockRpcSession session;
    private final Map<Long, ByteSession> byteSessions = new HashMap<>();

    /** While the application's session is starting, later messages wait, so that they fall inside it. */
    private boolean isStartingSession;

    SockRpcLink(Attempt attempt) {
        super(attempt);
        session = new SockRpcSession(this);
    }

    @Override
    public void open(@Nullable String token) {
        // With a token on the socket, a namespace that wants a session would refuse it without waiting for one.
        connect(resuming(settings.address(settings.pathOr("/_ws")))
                .namespace(settings.namespace)
                .query("seshKey", attempt.position().sessionKey)
                .token(settings.startsSession ? null : token));
    }

    @Override
    void onOpen() {
        session.onOpen();
    }

    @Override
    public boolean isReadyFor(Message message) {
        return !isStartingSession;
    }

    @Override
    public CompletableFuture<?> send(Message message) {
        Json value = message.argument();
        return switch (message.kind) {
            case CALL ->
                request(message.hasStreams() ? SockRpcFrame.BYTES_START : SockRpcFrame.CALL, message, "cmd", value);
            case SUBSCRIBE -> request(SockRpcFrame.SUBSCRIBE, message, "topic", null);
            case UNSUBSCRIBE -> request(SockRpcFrame.UNSUBSCRIBE, message, "topic", null);
            case HTTP -> request(SockRpcFrame.HTTP, message, "path", value);
            case EMIT -> writeIfBareText(message).orElseGet(() -> publish(message.name, value));
            case SESSION_START -> startSession(message);
            case SESSION_END ->
                write(frame(SockRpcFrame.SESSION_END, message.id).build());
        };
    }

    @Override
    public void cancel(Message message) {
        write(frame(SockRpcFrame.STATUS, message.id)
                .put("statusCode", SockRpcFrame.CANCELLED)
                .build());
    }

    JsonBuilder frame(int type, long id) {
        return frame(type).put("id", Long.toString(id));
    }

    private JsonBuilder frame(int type) {
        return Json.object().put("messageType", type).put("seshKey", attempt.position().sessionKey);
    }

    private CompletableFuture<?> request(int type, Message message, String nameKey, @Nullable Json payload) {
        JsonBuilder frame = frame(type, message.id)
                .put(nameKey, message.name)
                .put("payload", payload)
                .put("moduleURI", message.module)
                .put("options", message.options)
                .put("key", message.key);
        message.extras.forEach(frame::put);
        return write(frame.build());
    }

    private CompletableFuture<?> publish(String topic, @Nullable Json value) {
        Json payload = Json.object().put("publish", value).build();
        return write(frame(SockRpcFrame.PUBLISH)
                .put("topic", topic)
                .put("payload", payload)
                .build());
    }

    private CompletableFuture<?> startSession(Message message) {
        isStartingSession = true;
        message.outcome.whenCompleteAsync(
                (answer, thrown) -> {
                    isStartingSession = false;
                    attempt.unblocked();
                },
                attempt);
        return session.start(message.id, message::refuse);
    }

    @Override
    void onText(byte[] text) {
        Json json = Values.parseOrNull(text);
        Map<String, Json> fields = json != null && json.is(Json.Kind.OBJECT) ? json.fields() : Map.of();
        if (json == null || !fields.containsKey("messageType")) {
            onBare(text, json);
            return;
        }
        SockRpcFrame frame = new SockRpcFrame(json, fields);
        ClientException refusal = frame.refusal(settings.values());
        if (frame.type() == SockRpcFrame.HELLO) {
            session.onHello(frame);
        } else if (frame.type() == SockRpcFrame.STATUS) {
            onStatus(frame, refusal);
        } else if (frame.type() == SockRpcFrame.PUBLISH && refusal == null) {
            onPublish(frame);
        } else if (!session.onAnswer(frame, refusal)) {
            onAnswer(frame, refusal);
        }
    }

    @Override
    void onBinary(byte[] frame) {
        int dataStart = frame.length == 0 ? 1 : 1 + (frame[0] & 0xff);
        if (dataStart > frame.length) {
            throw new WireException("a data frame is shorter than its id");
        }
        ByteSession bytes = byteSessions.get(Values.number(Json.of(new String(frame, 1, dataStart - 1, UTF_8))));
        if (bytes != null) {
            bytes.onData(Arrays.copyOfRange(frame, dataStart, frame.length));
        }
    }

    /** A status that fails is the answer to a credit or a cancellation that crossed the end of its call. */
    private void onStatus(SockRpcFrame frame, @Nullable ClientException refusal) {
        ByteSession bytes = byteSessions.get(frame.id());
        long credit = Values.number(frame.payload("credit"));
        if (bytes != null && credit > 0) {
            bytes.onCredit(credit);
        } else if (refusal == null) {
            attempt.awaiting(frame.id()).ifPresent(message -> message.report(frame.payload("status")));
        }
    }

    /** Other modules' events are for the connections to their namespaces. */
    private void onPublish(SockRpcFrame frame) {
        if (frame.text("moduleURI").isEmpty()) {
            advanceTo(frame.fields().get("offset"));
            attempt.event(frame.text("topic"), List.of(frame.payload("publish")), null);
        }
    }

    private void onAnswer(SockRpcFrame frame, @Nullable ClientException refusal) {
        if (refusal == null) {
            attempt.awaiting(frame.id()).ifPresent(message -> onSuccess(message, frame));
        } else if (frame.text("id").isEmpty()) {
            attempt.error(refusal);
        } else {
            attempt.awaiting(frame.id()).ifPresent(message -> message.refuse(refusal));
        }
    }

    private void onSuccess(Message message, SockRpcFrame frame) {
        ByteSession bytes = byteSessions.get(message.id);
        if (bytes != null) {
            bytes.finish(frame.payload("response"));
        } else if (frame.type() == SockRpcFrame.BYTES_START) {
            ByteSession started = new ByteSession(this, message, Values.number(frame.payload("window")));
            byteSessions.put(message.id, started);
            message.outcome.whenCompleteAsync((value, thrown) -> byteSessions.remove(message.id), attempt);
            started.upload();
        } else {
            message.reply(message.kind == Message.Kind.HTTP ? frame.whole() : frame.payload("response"));
        }
    }
}
