package dev.patchbay.client.internal.dialect;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.patchbay.client.ClientException;
import dev.patchbay.client.internal.link.Attempt;
import dev.patchbay.client.internal.link.Message;
import dev.patchbay.client.internal.link.Position;
import dev.patchbay.client.internal.link.Values;
import dev.patchbay.internal.wire.EngineVersion;
import dev.patchbay.internal.wire.Frame;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.JsonBuilder;
import dev.patchbay.internal.wire.PacketType;
import dev.patchbay.internal.wire.SocketIoDecoder;
import dev.patchbay.internal.wire.SocketIoPacket;
import dev.patchbay.internal.wire.WireException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Socket.IO 3 and 4. Patchbay's wrapped calls are used only where a call needs them and the server has them. */
final class SocketIoLink extends WebSocketLink {
    private static final int MAX_ATTACHMENTS = 10_000;

    private final SocketIoDecoder decoder;
    private @Nullable String token;
    private long announcedBytes;
    private boolean isPatchbay;

    SocketIoLink(Attempt attempt) {
        super(attempt);
        decoder = new SocketIoDecoder(settings.bufferBytes, Values.MAX_DEPTH, MAX_ATTACHMENTS);
    }

    @Override
    public void open(@Nullable String token) {
        this.token = token;
        connect(settings.address(settings.pathOr("/socket.io/"))
                .query("EIO", "4")
                .query("transport", "websocket"));
    }

    @Override
    void onOpen() {
        // The server speaks first.
    }

    @Override
    void onText(byte[] text) {
        switch (text.length == 0 ? 0 : text[0]) {
            case '0' -> join(Json.parse(text, 1, text.length, Values.MAX_DEPTH));
            case '1' ->
                attempt.ended(
                        new ClientException(ClientException.Kind.DISCONNECTED, "the server closed the connection"),
                        true);
            case '2' -> writeText("3");
            case '3', '6' -> {}
            case '4' -> onPacket(decoder.text(text, 1));
            default -> throw new WireException("unknown Engine.IO packet type");
        }
    }

    @Override
    void onBinary(byte[] data) {
        onPacket(decoder.binary(data));
    }

    @Override
    public CompletableFuture<?> send(Message message) {
        return switch (message.kind) {
            case SUBSCRIBE -> changeTopic(settings.subscribeEvent, message);
            case UNSUBSCRIBE -> changeTopic(settings.unsubscribeEvent, message);
            case EMIT -> emit(SocketIoPacket.NO_ACK, message.name, message.arguments);
            default -> call(message);
        };
    }

    @Override
    public void cancel(Message message) {
        if (isWrapped(message)) {
            emit(
                    SocketIoPacket.NO_ACK,
                    "patchbay:cancel",
                    List.of(Json.object().put("id", message.id).build()));
        }
    }

    @Override
    public CompletableFuture<?> close() {
        write(PacketType.DISCONNECT, SocketIoPacket.NO_ACK, List.of());
        return super.close();
    }

    private void join(Json handshake) {
        announcedBytes = Values.number(handshake.field("maxPayload"));
        Position position = attempt.position();
        JsonBuilder auth = Json.object();
        settings.auth.forEach((name, value) -> auth.put(name, settings.values().json(value)));
        auth.put("token", token).put("pid", position.key).put("offset", position.key == null ? null : position.offset);
        if (!settings.isForeign) {
            auth.put("patchbay", true);
        }
        write(PacketType.CONNECT, SocketIoPacket.NO_ACK, List.of(auth.build()));
    }

    private void onPacket(@Nullable SocketIoPacket packet) {
        if (packet == null || !packet.namespace().equals(settings.namespace)) {
            return;
        }
        Json value = Values.single(packet.type() == PacketType.EVENT ? List.of() : packet.values());
        switch (packet.type()) {
            case CONNECT -> onAdmitted(value);
            case CONNECT_ERROR -> onRefused(value);
            case EVENT -> onEvent(packet);
            case ACK -> attempt.awaiting(packet.ackId()).ifPresent(message -> settle(message, value));
            case DISCONNECT ->
                attempt.ended(
                        new ClientException(ClientException.Kind.DISCONNECTED, "the server disconnected the client"),
                        false);
        }
    }

    private void onAdmitted(Json answer) {
        Position position = attempt.position();
        String key = answer.stringField("pid");
        boolean recovered = key != null && key.equals(position.key);
        position.key = key;
        if (!recovered) {
            position.offset = null;
        }
        isPatchbay = answer.field("patchbay") != null;
        attempt.ready(answer.stringField("sid"), recovered);
    }

    private void onRefused(Json error) {
        Json message = requireNonNullElse(error.field("message"), error);
        ClientException refusal =
                settings.values().refusal(Values.number(error.field("code")), message, Values.at(error, "data"));
        attempt.ended(refusal, refusal.code() >= 500);
    }

    private void onEvent(SocketIoPacket packet) {
        String name = Values.text(packet.values().get(0));
        List<Json> arguments = packet.values().subList(1, packet.values().size());
        if (packet.ackId() != SocketIoPacket.NO_ACK) {
            attempt.event(name, arguments, new Ack(packet.ackId()));
            return;
        }
        int last = arguments.size() - 1;
        if (attempt.position().key != null && last >= 0 && arguments.get(last).is(Json.Kind.STRING)) {
            advanceTo(arguments.get(last));
            arguments = arguments.subList(0, last);
        }
        if (name.equals("patchbay:progress")) {
            Json report = Values.single(arguments);
            attempt.awaiting(Values.number(report.field("id")))
                    .ifPresent(message -> message.report(Values.at(report, "value")));
        } else {
            attempt.event(name, arguments, null);
        }
    }

    private void settle(Message message, Json value) {
        Json error = value.field("emitError");
        // Both keys are needed, so that a reply which merely has such a field is not taken for a failure.
        if (error == null || value.field("evt") == null) {
            message.reply(value);
        } else {
            message.refuse(settings.values()
                    .refusal(Values.number(value.field("code")), error, Values.at(value, "parameters")));
        }
    }

    private CompletableFuture<?> changeTopic(String event, Message message) {
        List<Json> topic = List.of(Json.of(message.name));
        if (isPatchbay) {
            return emit(message.id, event, topic);
        }
        // wsem's own server never acknowledges.
        return emit(SocketIoPacket.NO_ACK, event, topic).thenRunAsync(() -> message.reply(Json.TRUE), attempt);
    }

    private CompletableFuture<?> call(Message message) {
        if (isWrapped(message)) {
            Json header = Json.object()
                    .put("id", message.id)
                    .put("event", message.name)
                    .put("options", message.options)
                    .put("key", message.key)
                    .build();
            return emit(message.id, "patchbay:call", prepend(header, message.arguments));
        } else if (message.options != null || message.key != null) {
            throw new ClientException(
                    ClientException.Kind.UNSUPPORTED,
                    "'" + message.name
                            + "' was not sent: on Socket.IO only Patchbay takes options or idempotency keys");
        }
        return emit(message.id, message.name, message.arguments);
    }

    private boolean isWrapped(Message message) {
        return isPatchbay
                && (message.progress != null || message.cancellable || message.options != null || message.key != null);
    }

    private CompletableFuture<?> emit(long ackId, String event, List<Json> arguments) {
        return write(PacketType.EVENT, ackId, prepend(Json.of(event), arguments));
    }

    private CompletableFuture<?> write(PacketType type, long ackId, List<Json> values) {
        Frame text = new SocketIoPacket(type, settings.namespace, ackId, values).encode(EngineVersion.V4);
        List<Frame> attachments =
                Stream.iterate(text.next(), Objects::nonNull, Frame::next).toList();
        if (type != PacketType.DISCONNECT) {
            settings.checkSize(
                    text.payloadLength()
                            + attachments.stream()
                                    .mapToLong(Frame::payloadLength)
                                    .sum(),
                    announcedBytes);
        }
        CompletableFuture<?> written =
                writeText(new String(text.bytes(), text.payloadStart(), text.payloadLength(), UTF_8));
        for (Frame data : attachments) {
            written = writeBinary(ByteBuffer.wrap(data.bytes(), data.payloadStart(), data.payloadLength()));
        }
        return written;
    }

    private static List<Json> prepend(Json first, List<Json> rest) {
        return Stream.concat(Stream.of(first), rest.stream()).toList();
    }

    private final class Ack implements Attempt.Question {
        private final long id;

        Ack(long id) {
            this.id = id;
        }

        @Override
        public void answer(Json value) {
            write(PacketType.ACK, id, List.of(value));
        }

        @Override
        public void refuse(int code, String message) {
            // An ack has no form for a failure, and the server would take any for the answer. Its question times out.
        }
    }
}
