package dev.patchbay.spring.internal.servlet;

import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.transport.Exchange;
import dev.patchbay.internal.transport.Link;
import dev.patchbay.internal.transport.RequestHead;
import dev.patchbay.internal.transport.WebSocketKey;
import dev.patchbay.internal.wire.Frame;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One request from the container. It only records the answer, which {@link PatchbayFilter} carries out. */
final class ServletExchange implements Exchange {
    /** How a request is answered. */
    sealed interface Answer {}

    /** With a response, which the action writes on the exchange's loop. */
    record Respond(Consumer<AsyncResponse> action) implements Answer {}

    /** With a WebSocket. */
    record Upgrade(Loop owner, Headers headers, Function<Link, Link.Listener> opened) implements Answer {
        /** Opens a link that is closed already, so that its dialect has one way to clean up. */
        void abandon() {
            UpgradedSocket none = new UpgradedSocket();
            none.abort();
            owner.execute(() -> new PipeLink(owner, none).open(opened));
        }
    }

    private final Loop loop;
    private final LimitSettings limits;
    private final RequestHead head;
    private final byte @Nullable [] body;
    private final Headers headers = new Headers();
    private final CompletableFuture<Answer> answer = new CompletableFuture<>();
    private final CompletableFuture<Void> aborted = new CompletableFuture<>();
    private Runnable onResponse = () -> {};

    ServletExchange(Loop loop, LimitSettings limits, RequestHead head, byte @Nullable [] body) {
        this.limits = limits;
        this.loop = loop;
        this.head = head;
        this.body = body;
    }

    CompletableFuture<Answer> answer() {
        return answer;
    }

    /** Runs the action on the loop when a response that is not a stream is about to be written. */
    void onResponse(Runnable action) {
        onResponse = action;
    }

    /** Writes the answer, which is not an upgrade, to this response when there is one. */
    void answerThrough(AsyncResponse response) {
        response.gone().thenRun(() -> {
            if (!answer.isDone()) {
                aborted.complete(null);
            }
        });
        answer.thenAcceptBoth(
                response.released(),
                (given, released) -> loop.execute(() -> ((Respond) given).action.accept(response)));
    }

    @Override
    public Loop loop() {
        return loop;
    }

    @Override
    public RequestHead head() {
        return head;
    }

    @Override
    public byte @Nullable [] body() {
        return body;
    }

    @Override
    public Exchange header(String name, String value) {
        headers.add(name, value);
        return this;
    }

    @Override
    public void onAbort(Runnable action) {
        aborted.thenRun(() -> loop.execute(action));
    }

    @Override
    public void respond(int status, @Nullable String contentType, byte[] content) {
        answer.complete(new Respond(response -> {
            onResponse.run();
            if (contentType != null) {
                header("Content-Type", contentType);
            }
            new PipeLink(loop, response.begin(status, headers, false))
                    .sendOnly(Frame.of(Frame.Kind.RAW, content), limits);
        }));
    }

    @Override
    public void stream(String contentType, long length, Function<Link, Link.Listener> opened) {
        answer.complete(new Respond(response -> {
            header("Content-Type", contentType);
            new PipeLink(loop, response.begin(200, headers, true)).open(opened);
        }));
    }

    @Override
    public void upgrade(Loop owner, @Nullable String subprotocol, Function<Link, Link.Listener> opened) {
        Upgrade upgrade = new Upgrade(owner, headers, opened);
        String key = head.header("sec-websocket-key");
        if (key == null || !"13".equals(head.header("sec-websocket-version"))) {
            header("Sec-WebSocket-Version", "13").respond(426, "a WebSocket handshake needs a key and version 13");
        } else {
            header("Upgrade", "websocket").header("Connection", "Upgrade");
            header("Sec-WebSocket-Accept", WebSocketKey.accept(key));
            if (subprotocol != null) {
                header("Sec-WebSocket-Protocol", subprotocol);
            }
        }
        if (!answer.complete(upgrade)) {
            upgrade.abandon();
        }
    }
}
