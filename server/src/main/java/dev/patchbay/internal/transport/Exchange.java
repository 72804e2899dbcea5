package dev.patchbay.internal.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.patchbay.Refusal;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.wire.ByteWriter;
import dev.patchbay.internal.wire.Json;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One HTTP request, which is answered once: with a response, a stream or a WebSocket. Any thread may answer. */
public interface Exchange {
    Loop loop();

    RequestHead head();

    /** The whole body, or null if it was larger than the message limit. */
    byte @Nullable [] body();

    /** Adds a header to the answer, whatever that will be. The transport writes the framing headers itself. */
    Exchange header(String name, String value);

    /** Answers in one piece. The content type is null for an empty body, or where it was given as a header. */
    void respond(int status, @Nullable String contentType, byte[] body);

    /** Runs an action on the exchange's loop if the client goes, or has gone, before it is answered. */
    void onAbort(Runnable action);

    /**
     * Answers 200 with a body that is written piece by piece, in raw frames. {@code opened} runs on the exchange's
     * loop, also if the client has gone: the listener then hears of that next.
     *
     * @param length the body's length, or -1 if it is not known
     */
    void stream(String contentType, long length, Function<Link, Link.Listener> opened);

    /**
     * Accepts a request for which {@link RequestHead#wantsWebSocket} holds. The link belongs to {@code owner}, and
     * {@code opened} runs there, also if the client has gone: the listener then hears of that next.
     */
    void upgrade(Loop owner, @Nullable String subprotocol, Function<Link, Link.Listener> opened);

    default void respond(int status, String text) {
        respond(status, "text/plain; charset=UTF-8", text.getBytes(UTF_8));
    }

    default void respond(int status, Json json) {
        respond(
                status,
                "application/json",
                new ByteWriter(json.size()).json(json).toByteArray());
    }

    /** Answers with an error: {@code {"message": …, "code": …}}. */
    default void refuse(Refusal refusal) {
        respond(
                refusal.code(),
                Json.object()
                        .put("message", refusal.getMessage())
                        .put("code", refusal.code())
                        .build());
    }
}
