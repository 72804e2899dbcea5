package dev.patchbay.internal.transport.netty;

import dev.patchbay.Refusal;
import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.loop.Timer;
import dev.patchbay.internal.transport.Endpoint;
import dev.patchbay.internal.transport.RequestHead;
import dev.patchbay.internal.wire.ByteWriter;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.ssl.SslHandler;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gathers one socket's HTTP requests, and hands them to the endpoint one at a time. Owned by the socket's loop. */
final class HttpConnection extends SimpleChannelInboundHandler<HttpObject> {
    private static final Logger LOG = LoggerFactory.getLogger(HttpConnection.class);

    /** Longer than the 60 seconds after which common proxies drop an idle connection, so that they close first. */
    private static final int KEEP_ALIVE_MILLIS = 75_000;

    private final NettyTransport transport;
    private final Channel channel;
    private final Loop loop;
    private final Endpoint endpoint;
    private final Timer deadline;

    /** The first is being answered. Reading stops while a second waits, which bounds the queue to one read's worth. */
    private final ArrayDeque<NettyExchange> exchanges = new ArrayDeque<>(2);

    private @Nullable HttpRequest request;
    private ByteWriter body = new ByteWriter(0);
    private boolean takesRequests = true;

    HttpConnection(NettyTransport transport, Channel channel, Loop loop, Endpoint endpoint) {
        this.transport = transport;
        this.channel = channel;
        this.loop = loop;
        this.endpoint = endpoint;
        this.deadline = loop.after(transport.limits().get(Limit.HANDSHAKE_MILLIS), this::timeOut);
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, HttpObject part) {
        if (!takesRequests) {
            return;
        }
        if (part.decoderResult().isFailure()) {
            refuseAndClose(new Refusal(
                    "malformed HTTP request: " + part.decoderResult().cause().getMessage()));
            return;
        }
        if (part instanceof HttpRequest head) {
            begin(head);
        }
        if (part instanceof HttpContent content && request != null) {
            append(request, content);
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        deadline.cancel();
        exchanges.forEach(NettyExchange::abort);
        exchanges.clear();
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        Sockets.closeAfterError(channel, cause);
    }

    Channel channel() {
        return channel;
    }

    Loop loop() {
        return loop;
    }

    NettyTransport transport() {
        return transport;
    }

    /** Goes on to the next request once a response is written, so that a client that does not read gets no more. */
    void responded(ChannelFuture written, boolean keepAlive) {
        deadline.setAt(loop.now() + KEEP_ALIVE_MILLIS);
        written.addListener(done -> {
            exchanges.poll();
            if (!keepAlive || !done.isSuccess()) {
                takesRequests = false;
                Sockets.closeGently(channel, loop);
            } else if (!exchanges.isEmpty()) {
                loop.execute(this::serveFirst);
            }
        });
    }

    /** Ends HTTP on this socket. {@code open} runs when the link can write, and before it gets any bytes that came early. */
    void handOverTo(NettyLink link, Runnable open) {
        takesRequests = false;
        deadline.cancel();
        exchanges.clear();
        channel.pipeline().replace(this, "link", link.handler());
        channel.pipeline().get(HttpServerCodec.class).removeOutboundHandler();
        open.run();
        channel.pipeline().remove(HttpServerCodec.class);
    }

    private void begin(HttpRequest head) {
        request = head;
        if (exchanges.isEmpty()) {
            deadline.setAt(loop.now() + transport.limits().get(Limit.HANDSHAKE_MILLIS));
        }
        if (HttpUtil.getContentLength(head, 0L) > transport.limits().get(Limit.MESSAGE_BYTES)) {
            complete(head, null);
        } else if (HttpUtil.is100ContinueExpected(head) && exchanges.isEmpty()) {
            channel.writeAndFlush(new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.CONTINUE));
        }
    }

    private void append(HttpRequest head, HttpContent content) {
        if ((long) body.size() + content.content().readableBytes()
                > transport.limits().get(Limit.MESSAGE_BYTES)) {
            complete(head, null);
            return;
        }
        body.put(ByteBufUtil.getBytes(content.content()));
        if (content instanceof LastHttpContent) {
            complete(head, body.toByteArray());
        }
    }

    private void complete(HttpRequest head, byte @Nullable [] content) {
        request = null;
        body = new ByteWriter(0);
        // The rest of an oversized body is thrown away, and no request can follow it.
        takesRequests = content != null && HttpUtil.isKeepAlive(head);
        RequestHead parsed = new RequestHead(
                head.method().name(),
                head.uri(),
                head.headers(),
                ((InetSocketAddress) channel.remoteAddress()).getAddress(),
                channel.pipeline().get(SslHandler.class) != null);
        exchanges.add(new NettyExchange(this, parsed, head.protocolVersion(), content, takesRequests));
        if (exchanges.size() == 1) {
            serveFirst();
        } else {
            channel.config().setAutoRead(false);
        }
    }

    private void serveFirst() {
        NettyExchange exchange = exchanges.peek();
        if (exchange == null) {
            return;
        }
        deadline.cancel();
        channel.config().setAutoRead(exchanges.size() == 1);
        try {
            endpoint.serve(exchange);
        } catch (Refusal refusal) {
            exchange.refuse(refusal);
        } catch (RuntimeException bug) {
            LOG.error("An HTTP request could not be served", bug);
            exchange.refuse(new Refusal(500, "internal error"));
        }
    }

    private void timeOut() {
        if (request == null) {
            channel.close();
        } else {
            refuseAndClose(transport.limits().exceeded(Limit.HANDSHAKE_MILLIS));
        }
    }

    private void refuseAndClose(Refusal refusal) {
        takesRequests = false;
        request = null;
        if (exchanges.isEmpty()) {
            RequestHead unknown = new RequestHead("GET", "/", List.of(), InetAddress.getLoopbackAddress(), false);
            new NettyExchange(this, unknown, HttpVersion.HTTP_1_1, null, false).refuse(refusal);
        } else {
            channel.close();
        }
    }
}
