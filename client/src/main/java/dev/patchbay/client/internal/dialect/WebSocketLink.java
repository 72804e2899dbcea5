package dev.patchbay.client.internal.dialect;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.patchbay.client.ClientException;
import dev.patchbay.client.Event;
import dev.patchbay.client.internal.link.Address;
import dev.patchbay.client.internal.link.Attempt;
import dev.patchbay.client.internal.link.Failures;
import dev.patchbay.client.internal.link.Link;
import dev.patchbay.client.internal.link.Message;
import dev.patchbay.client.internal.link.Position;
import dev.patchbay.client.internal.link.Settings;
import dev.patchbay.client.internal.link.Values;
import dev.patchbay.internal.wire.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What the dialects on a WebSocket share: whole messages in, ordered writes out, close codes and a heartbeat. */
abstract class WebSocketLink implements Link {
    /** The id for what a link asks by itself. No message has it. */
    static final long OWN_ID = 0;

    /** Leaving this topic changes nothing, but the server answers only a client that it has let in. */
    static final String NO_TOPIC = "patchbay:none";

    private static final int ABNORMAL_CLOSURE = 1006;
    private static final int MESSAGE_TOO_BIG = 1009;
    private static final int DISMISSED = 4000;
    private static final long GOODBYE_SECONDS = 2;

    final Attempt attempt;
    final Settings settings;

    private final Watchdog watchdog;
    private final CompletableFuture<WebSocket> socket = new CompletableFuture<>();
    private final CompletableFuture<Void> closed = new CompletableFuture<>();

    /** The JDK takes one write at a time, so each waits for the one before. */
    private CompletableFuture<WebSocket> lastWrite = socket;

    WebSocketLink(Attempt attempt) {
        this.attempt = attempt;
        this.settings = attempt.settings();
        this.watchdog = new Watchdog(attempt, this::ping);
    }

    abstract void onOpen();

    abstract void onText(byte[] text);

    void onBinary(byte[] data) {
        attempt.event(Event.BINARY, List.of(Json.of(data)), null);
    }

    final void connect(Address address) {
        WebSocket.Builder builder = settings.http().newWebSocketBuilder().connectTimeout(settings.connectTimeout);
        List<String> offered = settings.subprotocols;
        if (!offered.isEmpty()) {
            builder.subprotocols(offered.get(0), offered.stream().skip(1).toArray(String[]::new));
        }
        address.openSocket(builder, new Reader()).whenComplete((open, thrown) -> {
            if (thrown != null) {
                ClientException failure = notOpened(address, Failures.unwrap(thrown));
                attempt.execute(() -> attempt.ended(failure, !Failures.isFinal(failure)));
            }
        });
    }

    /** Writes JSON in one frame, unless it is too large. */
    final CompletableFuture<?> write(Json value) {
        return writeChecked(value.toString());
    }

    private CompletableFuture<?> writeChecked(String text) {
        settings.checkSize(text.getBytes(UTF_8).length, 0);
        return writeText(text);
    }

    final CompletableFuture<?> writeText(String text) {
        return enqueue(open -> open.sendText(text, true));
    }

    final CompletableFuture<?> writeBinary(ByteBuffer data) {
        return enqueue(open -> open.sendBinary(data, true));
    }

    /** The one argument of an emit that has this raw name, if it is of the kind that such a frame holds. */
    static Optional<Json> bare(Message message, String name, Json.@Nullable Kind kind) {
        boolean isBare =
                message.kind == Message.Kind.EMIT && message.name.equals(name) && message.arguments.size() == 1;
        return isBare
                ? Optional.of(message.arguments.get(0)).filter(value -> kind == null || value.is(kind))
                : Optional.empty();
    }

    /** Writes an emit of raw text or raw JSON as a bare frame. */
    final Optional<CompletableFuture<?>> writeIfBareText(Message message) {
        return bare(message, Event.TEXT, Json.Kind.STRING)
                .<CompletableFuture<?>>map(text -> writeChecked(text.string()))
                .or(() -> bare(message, Event.JSON, null).map(this::write));
    }

    /** Hands on a frame that is no message of the dialect. */
    final void onBare(byte[] text, @Nullable Json json) {
        if (json == null) {
            attempt.event(Event.TEXT, List.of(Json.of(new String(text, UTF_8))), null);
        } else {
            attempt.event(Event.JSON, List.of(json), null);
        }
    }

    /** Takes in the greeting that sock-rpc and JSON-RPC share, and returns whether the session was recovered. */
    final boolean resumeFrom(Json greeting) {
        boolean recovered = Values.at(greeting, "recovered").toString().equals("true");
        attempt.position().key = greeting.stringField("key");
        if (!recovered) {
            // After a recovery the missed events are still to come, and the offset moves with them.
            attempt.position().offset = greeting.stringField("offset");
        }
        return recovered;
    }

    /** Asks for that greeting, and for the session if there is one to resume. */
    final Address resuming(Address address) {
        Position position = attempt.position();
        return settings.isForeign
                ? address
                : address.query("resume", requireNonNullElse(position.key, ""))
                        .query("offset", position.key == null ? null : position.offset);
    }

    final void advanceTo(@Nullable Json offset) {
        if (offset != null) {
            attempt.position().offset = Values.text(offset);
        }
    }

    @Override
    public CompletableFuture<?> close() {
        watchdog.stop();
        if (!socket.isDone()) {
            abort();
            return CompletableFuture.completedFuture(null);
        }
        // Hanging up before the server's answer could reset the connection while the last writes are unread.
        return enqueue(open -> open.sendClose(WebSocket.NORMAL_CLOSURE, ""))
                .thenCompose(sent -> closed)
                .orTimeout(GOODBYE_SECONDS, TimeUnit.SECONDS)
                .whenComplete((done, thrown) -> socket.thenAccept(WebSocket::abort));
    }

    @Override
    public void abort() {
        watchdog.stop();
        socket.cancel(false);
        socket.thenAccept(WebSocket::abort);
    }

    private void ping() {
        socket.thenCompose(open -> open.sendPing(ByteBuffer.allocate(0))).whenComplete((sent, thrown) -> {
            if (thrown != null && Failures.unwrap(thrown) instanceof IOException broken) {
                lost(broken);
            }
        });
    }

    private void lost(Throwable cause) {
        ClientException failure = Failures.typed(cause, ClientException.Kind.DISCONNECTED, "the connection was lost");
        attempt.execute(() -> attempt.ended(failure, true));
    }

    private CompletableFuture<?> enqueue(Function<WebSocket, CompletableFuture<WebSocket>> write) {
        lastWrite = lastWrite.thenCompose(write);
        return lastWrite;
    }

    private static ClientException notOpened(Address address, Throwable cause) {
        if (cause instanceof WebSocketHandshakeException refused
                && refused.getResponse().statusCode() != 101) {
            int status = refused.getResponse().statusCode();
            Object body = refused.getResponse().body();
            String detail = body instanceof String text && !text.isBlank() ? ": " + text.strip() : "";
            return new ClientException(status, address + " answered with status " + status + detail, Map.of());
        }
        return Failures.typed(cause, ClientException.Kind.DISCONNECTED, "cannot connect to " + address);
    }

    private void onClosed(int code, String reason) {
        if (code >= 4400 && code < 4600) {
            attempt.ended(new ClientException(code - 4000, reason, Map.of()), code >= 4500);
            return;
        }
        String problem = code == ABNORMAL_CLOSURE
                ? "the connection was lost"
                : "the server closed the connection with code " + code + (reason.isEmpty() ? "" : ": " + reason);
        ClientException.Kind kind =
                code == MESSAGE_TOO_BIG ? ClientException.Kind.TOO_LARGE : ClientException.Kind.DISCONNECTED;
        attempt.ended(new ClientException(kind, problem), code != DISMISSED);
    }

    /** Runs on the HTTP client's threads, one call at a time. */
    private final class Reader implements WebSocket.Listener {
        /** How much may wait for the loop before reading stops. */
        private static final int READ_AHEAD_BYTES = 256 << 10;

        private final StringBuilder text = new StringBuilder();
        private final ByteArrayOutputStream data = new ByteArrayOutputStream();
        private final AtomicLong unhandledBytes = new AtomicLong();

        @Override
        public void onOpen(WebSocket open) {
            if (!socket.complete(open)) {
                open.abort();
                return;
            }
            attempt.execute(() -> {
                watchdog.start();
                watchdog.checkSoon();
                WebSocketLink.this.onOpen();
            });
            open.request(1);
        }

        @Override
        public @Nullable CompletionStage<?> onText(WebSocket open, CharSequence part, boolean isLast) {
            text.append(part);
            if (mayDeliver(open, text.length(), isLast)) {
                deliver(open, text.toString().getBytes(UTF_8), WebSocketLink.this::onText);
                text.setLength(0);
            }
            return null;
        }

        @Override
        public @Nullable CompletionStage<?> onBinary(WebSocket open, ByteBuffer part, boolean isLast) {
            byte[] bytes = new byte[part.remaining()];
            part.get(bytes);
            data.writeBytes(bytes);
            if (mayDeliver(open, data.size(), isLast)) {
                deliver(open, data.toByteArray(), WebSocketLink.this::onBinary);
                data.reset();
            }
            return null;
        }

        /** The JDK answers it. */
        @Override
        public @Nullable CompletionStage<?> onPing(WebSocket open, ByteBuffer message) {
            return onPong(open, message);
        }

        @Override
        public @Nullable CompletionStage<?> onPong(WebSocket open, ByteBuffer message) {
            watchdog.heard();
            open.request(1);
            return null;
        }

        @Override
        public @Nullable CompletionStage<?> onClose(WebSocket open, int code, String reason) {
            closed.complete(null);
            attempt.execute(() -> onClosed(code, reason));
            return null;
        }

        @Override
        public void onError(WebSocket open, Throwable thrown) {
            closed.complete(null);
            lost(thrown);
        }

        private boolean mayDeliver(WebSocket open, int size, boolean isLast) {
            watchdog.heard();
            if (size > settings.bufferBytes) {
                attempt.execute(() -> attempt.ended(settings.overflow(), true));
                return false;
            } else if (!isLast) {
                open.request(1);
            }
            return isLast;
        }

        private void deliver(WebSocket open, byte[] message, Consumer<byte[]> handler) {
            long weight = message.length + 128L;
            boolean isAhead = unhandledBytes.addAndGet(weight) > READ_AHEAD_BYTES;
            attempt.execute(() -> {
                unhandledBytes.addAndGet(-weight);
                handler.accept(message);
                if (isAhead) {
                    open.request(1);
                    watchdog.checkSoon();
                }
            });
            if (!isAhead) {
                open.request(1);
            }
        }
    }
}
