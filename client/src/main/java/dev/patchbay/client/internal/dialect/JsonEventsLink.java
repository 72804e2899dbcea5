package dev.patchbay.client.internal.dialect;

import dev.patchbay.client.ClientException;
import dev.patchbay.client.Event;
import dev.patchbay.client.internal.link.Attempt;
import dev.patchbay.client.internal.link.Message;
import dev.patchbay.client.internal.link.Values;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.JsonBuilder;
import java.nio.ByteBuffer;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One named JSON object in each frame. Replies are matched by Patchbay's {@code $call} header, or else by name. */
final class JsonEventsLink extends WebSocketLink {
    /** For a server that repeats no ids: the unanswered calls, oldest first. */
    private final Set<Message> unanswered = new LinkedHashSet<>();

    JsonEventsLink(Attempt attempt) {
        super(attempt);
    }

    @Override
    public void open(@Nullable String token) {
        connect(settings.address(settings.pathOr("/ws"))
                .namespace(settings.namespace)
                .token(token));
    }

    @Override
    void onOpen() {
        if (settings.isForeign) {
            attempt.ready(null, false);
        } else {
            // This dialect has no greeting.
            write(named("unsubscribe", Json.of(NO_TOPIC))
                    .put("$call", id(OWN_ID).build())
                    .build());
        }
    }

    @Override
    void onText(byte[] text) {
        Json frame = Values.parseOrNull(text);
        Map<String, Json> fields = frame != null && frame.is(Json.Kind.OBJECT) ? frame.fields() : Map.of();
        Json name = fields.get(settings.nameKey);
        if (frame == null || name == null || !name.is(Json.Kind.STRING)) {
            onBare(text, frame);
        } else {
            onNamed(name.string(), fields.getOrDefault("data", frame), fields.get("$call"));
        }
    }

    private void onNamed(String name, Json data, @Nullable Json header) {
        if (header != null) {
            onAnswer(Values.number(header.field("id")), name, data);
        } else if (name.equals("patchbay:progress")) {
            attempt.awaiting(Values.number(data.field("id")))
                    .ifPresent(message -> message.report(Values.at(data, "value")));
        } else {
            unanswered.stream()
                    .filter(call -> call.name.equals(name))
                    .findFirst()
                    .ifPresentOrElse(
                            call -> {
                                unanswered.remove(call);
                                call.reply(data);
                            },
                            () -> attempt.event(name, List.of(data), null));
        }
    }

    private void onAnswer(long id, String name, Json data) {
        boolean isFailure = name.equals("applicationError");
        // A refusal of the topic shows that the client is in. Any other is that of the client, and a close follows.
        if (id == OWN_ID && (!isFailure || data.toString().contains(NO_TOPIC))) {
            attempt.ready(null, false);
        } else if (isFailure) {
            attempt.awaiting(id)
                    .ifPresent(message -> message.refuse(settings.values().refusal(data)));
        } else {
            attempt.awaiting(id).ifPresent(message -> message.reply(data));
        }
    }

    @Override
    public CompletableFuture<?> send(Message message) {
        return writeIfBareText(message)
                .or(() -> bare(message, Event.BINARY, Json.Kind.BINARY).map(this::writeData))
                .orElseGet(() -> sendNamed(message));
    }

    @Override
    public void cancel(Message message) {
        if (settings.isForeign) {
            unanswered.remove(message);
        } else {
            write(named("patchbay:cancel", id(message.id).build()).build());
        }
    }

    private CompletableFuture<?> writeData(Json data) {
        settings.checkSize(data.binary().length, 0);
        return writeBinary(ByteBuffer.wrap(data.binary()));
    }

    private CompletableFuture<?> sendNamed(Message message) {
        JsonBuilder frame = switch (message.kind) {
            case SUBSCRIBE -> named("subscribe", Json.of(message.name));
            case UNSUBSCRIBE -> named("unsubscribe", Json.of(message.name));
            default -> named(message.name, message.argument());
        };
        if (message.kind == Message.Kind.EMIT) {
            return write(frame.build());
        } else if (settings.isForeign) {
            return sendToForeign(message, frame.build());
        }
        Json header = id(message.id)
                .put("options", message.options)
                .put("key", message.key)
                .build();
        return write(frame.put("$call", header).build());
    }

    private CompletableFuture<?> sendToForeign(Message message, Json frame) {
        if (message.options != null || message.key != null) {
            throw new ClientException(
                    ClientException.Kind.UNSUPPORTED,
                    "'" + message.name + "' was not sent: this server takes no options or idempotency keys");
        } else if (message.kind != Message.Kind.CALL) {
            return write(frame).thenRunAsync(() -> message.reply(Json.TRUE), attempt);
        }
        CompletableFuture<?> written = write(frame);
        unanswered.add(message);
        return written;
    }

    private JsonBuilder named(String name, @Nullable Json arguments) {
        return Json.object().put(settings.nameKey, name).put("arguments", arguments);
    }

    private static JsonBuilder id(long id) {
        return Json.object().put("id", id);
    }
}
