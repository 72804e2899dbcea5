package dev.patchbay.bench.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import org.jspecify.annotations.Nullable;

/** A socket that is kept alive for one request after another. Any status but 200 is a failure. */
abstract class HttpSocket extends SimpleChannelInboundHandler<HttpObject> {
    private @Nullable Channel channel;

    abstract void onConnected();

    abstract void onContent(ByteBuf piece, boolean last);

    final void connect(Network network, int port) {
        network.connect(port, new HttpClientCodec(), this);
    }

    final void request(HttpMethod method, String target, String body) {
        FullHttpRequest request = new DefaultFullHttpRequest(
                HttpVersion.HTTP_1_1, method, target, Unpooled.wrappedBuffer(body.getBytes(UTF_8)));
        request.headers()
                .set(HttpHeaderNames.HOST, Network.HOST)
                .set(HttpHeaderNames.CONTENT_LENGTH, request.content().readableBytes());
        requireNonNull(channel).writeAndFlush(request, channel.voidPromise());
    }

    @Override
    public final void channelActive(ChannelHandlerContext context) {
        channel = context.channel();
        onConnected();
    }

    @Override
    protected final void channelRead0(ChannelHandlerContext context, HttpObject part) {
        if (part instanceof HttpResponse response && response.status().code() != 200) {
            throw new IllegalStateException("expected status 200, got " + response.status());
        }
        if (part instanceof HttpContent content) {
            onContent(content.content(), content instanceof LastHttpContent);
        }
    }
}
