package dev.patchbay.internal.transport.netty;

import dev.patchbay.Refusal;
import dev.patchbay.internal.limits.FairPace;
import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.limits.MemoryAccount;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.loop.Timer;
import dev.patchbay.internal.transport.Endpoint;
import dev.patchbay.internal.transport.RequestBody;
import dev.patchbay.internal.transport.RequestHead;
import dev.patchbay.internal.wire.Footprint;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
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

    /** What the decoder may make of one byte of a head: each line of five bytes can be three objects. */
    private static final int HEAD_EXPANSION = 24;

    /** Roughly what the decoder keeps for a header beside its text, until the body has come. */
    private static final int HEADER_BYTES = 112;

    private final NettyTransport transport;
    private final LimitSettings limits;
    private final Channel channel;
    private final Loop loop;
    private final Endpoint endpoint;
    private final Timer deadline;
    private final MemoryAccount account;
    private final ChannelHandler meter = new Meter();

    /** The first is being answered. Reading stops while a second waits, which bounds the queue to one read's worth. */
    private final ArrayDeque<NettyExchange> exchanges = new ArrayDeque<>(2);

    /** The request whose body is coming. */
    private @Nullable Unfinished request;

    /** The bytes that have come since the last head or body ended, and so belong to a head that is not whole. */
    private long headBytes;

    /** The decoder keeps a buffer of this size for good. */
    private int longestHead;

    /** Of the exchanges, and of the response that is being written. */
    private long exchangeBytes;

    private boolean takesRequests = true;

    private record Unfinished(HttpRequest decoded, RequestHead head, RequestBody body) {
        long footprint() {
            return 2L * head.footprint()
                    + (long) HEADER_BYTES * decoded.headers().size()
                    + body.footprint();
        }
    }

    HttpConnection(NettyTransport transport, Channel channel, Loop loop, Endpoint endpoint) {
        this.transport = transport;
        this.limits = transport.limits();
        this.channel = channel;
        this.loop = loop;
        this.endpoint = endpoint;
        this.deadline = loop.after(limits.get(Limit.HANDSHAKE_MILLIS), this::timeOut);
        this.account = MemoryAccount.open(limits.memory(), loop, this::evict);
    }

    /** What must stand before the decoder, to see the bytes that it holds back. */
    ChannelHandler meter() {
        return meter;
    }

    @Override
    public void handlerAdded(ChannelHandlerContext context) {
        transport.waitingSockets().add(this);
    }

    /** Also when the socket has closed, or has become a link. */
    @Override
    public void handlerRemoved(ChannelHandlerContext context) {
        transport.waitingSockets().remove(this);
        account.close();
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

    InetAddress address() {
        return ((InetSocketAddress) channel.remoteAddress()).getAddress();
    }

    /** Makes room for a newer socket, unless this one has a whole request by now. Any thread. */
    void giveWay(Limit limit) {
        loop.execute(() -> {
            if (exchanges.isEmpty() && channel.pipeline().context(this) != null) {
                Refusal refusal = limits.exceeded(limit);
                if (request != null || headBytes > 0) {
                    refuseAndClose(refusal);
                }
                // Without the usual wait for the client, which would keep the socket that is wanted.
                channel.close();
            }
        });
    }

    /** Goes on to the next request once a response is written, so that a client that does not read gets no more. */
    void responded(ChannelFuture written, int length, boolean keepAlive) {
        deadline.setAt(loop.now() + KEEP_ALIVE_MILLIS + FairPace.toDownload(length));
        long unsent = written.isDone() ? 0 : Footprint.ofArray(length);
        exchangeBytes += unsent;
        written.addListener(done -> {
            NettyExchange answered = exchanges.poll();
            exchangeBytes -= unsent + (answered == null ? 0 : answered.footprint());
            count();
            if (exchanges.isEmpty() && channel.isActive()) {
                transport.waitingSockets().add(this);
            }
            if (!keepAlive || !done.isSuccess()) {
                takesRequests = false;
                Sockets.closeGently(channel, loop);
            } else if (!exchanges.isEmpty()) {
                loop.execute(this::serveFirst);
            }
        });
        if (unsent > 0) {
            count();
        }
    }

    /** Ends HTTP on this socket. {@code open} runs when the link can write, and before it gets any bytes that came early. */
    void handOverTo(NettyLink link, Runnable open) {
        takesRequests = false;
        deadline.cancel();
        exchanges.clear();
        channel.pipeline().remove(meter);
        channel.pipeline().replace(this, "link", link.handler());
        channel.pipeline().get(HttpServerCodec.class).removeOutboundHandler();
        open.run();
        channel.pipeline().remove(HttpServerCodec.class);
    }

    private void begin(HttpRequest decoded) {
        boolean secure = channel.pipeline().get(SslHandler.class) != null;
        RequestHead head =
                new RequestHead(decoded.method().name(), decoded.uri(), decoded.headers(), address(), secure);
        Unfinished begun = new Unfinished(decoded, head, new RequestBody());
        request = begun;
        headBytes = 0;
        longestHead = Math.max(longestHead, head.footprint());
        if (exchanges.isEmpty()) {
            deadline.setAt(loop.now() + limits.get(Limit.HANDSHAKE_MILLIS));
        }
        if (HttpUtil.getContentLength(decoded, 0L) > limits.get(Limit.MESSAGE_BYTES)) {
            complete(begun, null);
        } else if (HttpUtil.is100ContinueExpected(decoded) && exchanges.isEmpty()) {
            channel.writeAndFlush(new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.CONTINUE));
        }
    }

    private void append(Unfinished unfinished, HttpContent content) {
        int length = content.content().readableBytes();
        if ((long) unfinished.body.size() + length > limits.get(Limit.MESSAGE_BYTES)) {
            complete(unfinished, null);
            return;
        }
        unfinished.body.add(ByteBufUtil.getBytes(content.content()));
        if (content instanceof LastHttpContent) {
            complete(unfinished, unfinished.body.join());
            return;
        }
        headBytes = 0;
        if (exchanges.isEmpty()) {
            deadline.setAt(RequestBody.extend(deadline.deadline(), length, loop.now(), limits));
            transport.waitingSockets().add(this);
        }
        endpoint.receiving(unfinished.head);
    }

    private void complete(Unfinished whole, byte @Nullable [] content) {
        request = null;
        headBytes = 0;
        // The rest of an oversized body is thrown away, and no request can follow it.
        takesRequests = content != null && HttpUtil.isKeepAlive(whole.decoded);
        NettyExchange exchange =
                new NettyExchange(this, whole.head, whole.decoded.protocolVersion(), content, takesRequests);
        exchanges.add(exchange);
        exchangeBytes += exchange.footprint();
        transport.waitingSockets().remove(this);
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

    private void count() {
        long unfinished = HEAD_EXPANSION * headBytes + (request == null ? 0 : request.footprint());
        if (!account.resize(longestHead + unfinished + exchangeBytes)) {
            evict();
        }
    }

    private void evict() {
        account.close();
        refuseAndClose(limits.exceeded(Limit.MEMORY_BYTES));
    }

    private void timeOut() {
        if (request == null) {
            channel.close();
        } else {
            refuseAndClose(limits.exceeded(Limit.HANDSHAKE_MILLIS));
        }
    }

    private void refuseAndClose(Refusal refusal) {
        boolean canAnswer = takesRequests && exchanges.isEmpty();
        takesRequests = false;
        request = null;
        headBytes = 0;
        if (!canAnswer) {
            channel.close();
            return;
        }
        RequestHead unknown = new RequestHead("GET", "/", List.of(), InetAddress.getLoopbackAddress(), false);
        new NettyExchange(this, unknown, HttpVersion.HTTP_1_1, null, false).refuse(refusal);
        // The decoder goes with what it holds, and the meter throws the rest of the input away.
        if (channel.pipeline().get(HttpServerCodec.class) != null) {
            channel.pipeline().remove(HttpServerCodec.class);
        }
    }

    private final class Meter extends ChannelInboundHandlerAdapter {
        @Override
        public void channelRead(ChannelHandlerContext context, Object message) {
            ByteBuf bytes = (ByteBuf) message;
            if (!takesRequests && exchanges.isEmpty()) {
                bytes.release();
                return;
            }
            headBytes += takesRequests ? bytes.readableBytes() : 0;
            context.fireChannelRead(bytes);
            count();
        }
    }
}
