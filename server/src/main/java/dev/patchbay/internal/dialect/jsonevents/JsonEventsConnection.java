package dev.patchbay.internal.dialect.jsonevents;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.patchbay.RawFrames;
import dev.patchbay.Refusal;
import dev.patchbay.internal.config.dialects.JsonEventsSettings;
import dev.patchbay.internal.dialect.RawCall;
import dev.patchbay.internal.dialect.SocketConnection;
import dev.patchbay.internal.hub.Credentials;
import dev.patchbay.internal.hub.Member;
import dev.patchbay.internal.hub.Peer;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.transport.Closure;
import dev.patchbay.internal.wire.Json;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One WebSocket, which is one client. Owned by its loop. */
final class JsonEventsConnection extends SocketConnection implements Peer {
    final JsonEventsDialect dialect;

    private final String namespace;
    private @Nullable Member member;

    JsonEventsConnection(Opening opening, JsonEventsDialect dialect) {
        super(opening, JsonEventsDialect.NAME);
        this.dialect = dialect;
        this.namespace = namespaceOf(head);
    }

    @Override
    protected void onOpen() {
        member = connection.join(namespace, new Credentials(head, null), this);
    }

    @Override
    protected void onText(byte[] text) {
        Json message;
        try {
            message = parse(text);
        } catch (Refusal notJson) {
            passRaw(RawFrames.TEXT, Json.of(new String(text, UTF_8)), notJson.getMessage());
            return;
        }
        Map<String, Json> fields = message.is(Json.Kind.OBJECT) ? message.fields() : new HashMap<>();
        String key = fields.containsKey(dialect.nameKey) ? dialect.nameKey : JsonEventsSettings.DEFAULT_NAME_KEY;
        Json name = fields.remove(key);
        if (name == null) {
            passRaw(RawFrames.JSON, message, "the frame has no name: send an object with '" + dialect.nameKey + "'");
        } else if (!name.is(Json.Kind.STRING)) {
            report(Failure.refused(
                    400, "'" + key + "' must be a string, not " + name.kind().phrase()));
        } else {
            JsonEventsCall.read(this, name.string(), fields, text.length).route(requireNonNull(member));
        }
    }

    @Override
    protected void onBinary(byte[] data) {
        passRaw(RawFrames.BINARY, Json.of(data), "binary frames have no handler here: send JSON text");
    }

    @Override
    public void admitted(Member admitted) {}

    @Override
    public void refused(Failure failure) {
        report(failure);
        refuse(failure);
    }

    @Override
    public void deliver(Event event) {
        outbox.send(event.frames(dialect.encoder, namespace));
    }

    @Override
    public void report(Failure failure) {
        send(dialect.message(
                        Failure.EVENT,
                        Json.object().put("message", failure.message()).build())
                .build());
    }

    @Override
    public void dismissed() {
        close(Closure.DISCONNECTED);
    }

    private void passRaw(String event, Json value, String otherwise) {
        if (!RawCall.offer(requireNonNull(member), outbox, event, value)) {
            report(Failure.refused(400, otherwise));
        }
    }
}
