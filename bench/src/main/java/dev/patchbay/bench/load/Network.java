package dev.patchbay.bench.load;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** One event loop and its sockets, all to loopback. The first failure on any of them ends the measurement. */
final class Network implements AutoCloseable {
    static final String HOST = "127.0.0.1";

    private static final int PATIENCE_SECONDS = 120;

    /** Epoll's timers are finer than NIO's millisecond, which a fixed rate needs. */
    private final EventLoopGroup group = new MultiThreadIoEventLoopGroup(
            1, Epoll.isAvailable() ? EpollIoHandler.newFactory() : NioIoHandler.newFactory());

    final EventLoop loop = group.next();

    private final CompletableFuture<Void> failure = new CompletableFuture<>();
    private final @Nullable SslContext tls;

    /** With a certificate to trust, every socket speaks TLS. */
    Network(@Nullable Path certificate) {
        try {
            tls = certificate == null
                    ? null
                    : SslContextBuilder.forClient()
                            .trustManager(certificate.toFile())
                            .build();
        } catch (SSLException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }

    void connect(int port, ChannelHandler... handlers) {
        new Bootstrap()
                .group(loop)
                .channel(Epoll.isAvailable() ? EpollSocketChannel.class : NioSocketChannel.class)
                .handler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        if (tls != null) {
                            channel.pipeline().addLast(tls.newHandler(channel.alloc(), HOST, port));
                        }
                        channel.pipeline().addLast(handlers).addLast(new Alarm());
                    }
                })
                .connect(HOST, port)
                .addListener(connected -> {
                    if (!connected.isSuccess()) {
                        fail(connected.cause());
                    }
                });
    }

    void fail(Throwable cause) {
        failure.completeExceptionally(cause);
    }

    /** Begins a step on the loop, and waits for its end. From another thread. */
    <T> T await(Supplier<CompletableFuture<T>> step) {
        CompletableFuture<T> result = CompletableFuture.supplyAsync(step, loop).thenCompose(Function.identity());
        CompletableFuture.anyOf(failure, result)
                .orTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS)
                .join();
        return result.join();
    }

    /** Lets the traffic run. From another thread. */
    void pause(Duration time) {
        failure.copy()
                .completeOnTimeout(null, time.toNanos(), TimeUnit.NANOSECONDS)
                .join();
    }

    @Override
    public void close() {
        group.shutdownGracefully(0, 10, TimeUnit.SECONDS).syncUninterruptibly();
    }

    private final class Alarm extends ChannelInboundHandlerAdapter {
        @Override
        public void channelInactive(ChannelHandlerContext context) {
            fail(new IllegalStateException("the server closed a connection"));
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            fail(cause);
        }
    }
}
