package dev.patchbay.internal.transport.netty;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.transport.Exchange;
import dev.patchbay.internal.transport.Link;
import dev.patchbay.internal.transport.RequestHead;
import dev.patchbay.internal.transport.WebSocketKey;
import dev.patchbay.internal.wire.Footprint;
import dev.patchbay.internal.wire.MessageDeflate;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One request on a Netty socket. Its state belongs to the socket's loop, and its headers to whoever will answer. */
final class NettyExchange implements Exchange {
    private static final int EXCHANGE_BYTES = 512;

    private final HttpConnection connection;
    private final RequestHead head;
    private final HttpVersion version;
    private final byte @Nullable [] body;
    private final boolean keepAlive;
    private final HttpHeaders headers = new DefaultHttpHeaders();
    private boolean answered;
    private boolean aborted;
    private @Nullable Runnable onAbort;

    NettyExchange(
            HttpConnection connection,
            RequestHead head,
            HttpVersion version,
            byte @Nullable [] body,
            boolean keepAlive) {
        this.connection = connection;
        this.head = head;
        this.version = version;
        this.body = body;
        this.keepAlive = keepAlive;
    }

    @Override
    public Loop loop() {
        return connection.loop();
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
        loop().run(() -> {
            onAbort = action;
            if (aborted) {
                action.run();
            }
        });
    }

    /** Roughly what the request takes of the heap until it is answered. */
    long footprint() {
        return EXCHANGE_BYTES + head.footprint() + (body == null ? 0 : Footprint.ofArray(body.length));
    }

    void abort() {
        aborted = !answered;
        if (aborted && onAbort != null) {
            onAbort.run();
        }
    }

    @Override
    public void respond(int status, @Nullable String contentType, byte[] content) {
        answer(() -> write(status, contentType, content));
    }

    @Override
    public void stream(String contentType, long length, Function<Link, Link.Listener> opened) {
        answer(() -> {
            // HTTP/1.0, which nginx speaks by default, has no chunks: there the end of the socket ends the body.
            boolean chunked = length < 0 && version.equals(HttpVersion.HTTP_1_1);
            headers.set(HttpHeaderNames.CONTENT_TYPE, contentType).set(HttpHeaderNames.CONNECTION, "close");
            if (chunked) {
                headers.set(HttpHeaderNames.TRANSFER_ENCODING, "chunked");
            } else if (length >= 0) {
                headers.set(HttpHeaderNames.CONTENT_LENGTH, length);
            }
            Channel channel = connection.channel();
            channel.writeAndFlush(new DefaultHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.OK, headers));
            open(new StreamLink(channel, loop(), chunked), loop(), opened);
        });
    }

    @Override
    public void upgrade(Loop owner, @Nullable String subprotocol, Function<Link, Link.Listener> opened) {
        answer(() -> {
            Channel channel = connection.channel();

            boolean deflate = connection.transport().compresses()
                    && MessageDeflate.accepts(String.join(",", head.headers("sec-websocket-extensions")));
            WebSocketLink link =
                    new WebSocketLink(channel, owner, connection.transport().limits(), deflate);
            String key = head.header("sec-websocket-key");
            if (key == null || !"13".equals(head.header("sec-websocket-version"))) {
                headers.set(HttpHeaderNames.SEC_WEBSOCKET_VERSION, "13");
                write(426, "text/plain", "a WebSocket handshake needs a key and version 13".getBytes(UTF_8));
                owner.execute(() -> link.stillborn(opened));
                return;
            }
            headers.set(HttpHeaderNames.UPGRADE, "websocket")
                    .set(HttpHeaderNames.CONNECTION, "Upgrade")
                    .set(HttpHeaderNames.SEC_WEBSOCKET_ACCEPT, WebSocketKey.accept(key));
            if (deflate) {
                headers.set(HttpHeaderNames.SEC_WEBSOCKET_EXTENSIONS, MessageDeflate.AGREEMENT);
            }
            if (subprotocol != null) {
                headers.set(HttpHeaderNames.SEC_WEBSOCKET_PROTOCOL, subprotocol);
            }
            channel.writeAndFlush(response(101, new byte[0]));
            open(link, owner, opened);
        });
    }

    private void open(NettyLink link, Loop owner, Function<Link, Link.Listener> opened) {
        Channel channel = connection.channel();
        if (!channel.isActive()) {
            owner.execute(() -> link.stillborn(opened));
            return;
        }
        Runnable open = () -> link.open(channel, connection.transport().takeOver(channel, owner, link), opened);
        if (owner == loop()) {
            connection.handOverTo(link, open);
            return;
        }
        // A WebSocket that takes over from long polling moves to its session's loop, and needs no hand-off later.
        connection.handOverTo(link, () -> channel.config().setAutoRead(false));
        EventLoop target = connection.transport().eventLoopOf(owner);
        channel.deregister()
                .addListener(
                        left -> target.execute(() -> target.register(channel).addListener(arrived -> owner.run(open))));
    }

    private void answer(Runnable how) {
        loop().run(() -> {
            if (!answered) {
                answered = true;
                how.run();
            }
        });
    }

    private void write(int status, @Nullable String contentType, byte[] content) {
        if (contentType != null) {
            headers.set(HttpHeaderNames.CONTENT_TYPE, contentType);
        }
        headers.remove(HttpHeaderNames.TRANSFER_ENCODING)
                .set(HttpHeaderNames.CONTENT_LENGTH, content.length)
                .set(HttpHeaderNames.CONNECTION, keepAlive ? "keep-alive" : "close");
        connection.responded(connection.channel().writeAndFlush(response(status, content)), content.length, keepAlive);
    }

    private FullHttpResponse response(int status, byte[] content) {
        return new DefaultFullHttpResponse(
                HttpVersion.HTTP_1_1,
                HttpResponseStatus.valueOf(status),
                Unpooled.wrappedBuffer(content),
                headers,
                EmptyHttpHeaders.INSTANCE);
    }
}
