package dev.patchbay.internal.transport.netty;

import dev.patchbay.internal.config.AppSettings;
import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.loop.Clock;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.transport.Endpoint;
import dev.patchbay.internal.transport.Transport;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SingleThreadEventLoop;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;

/** Listens on a port of its own. */
public final class NettyTransport implements Transport {
    private static final int MAX_REQUEST_LINE_BYTES = 8 * 1024;
    private static final int MAX_HEADER_BYTES = 32 * 1024;
    private static final int MAX_CHUNK_BYTES = 64 * 1024;

    private static final int LAST_WORDS_MILLIS = 200;

    /** Made beforehand, because there may be no memory for it then. Netty logs the cause. */
    @SuppressWarnings("StaticAssignmentOfThrowable")
    private static final Throwable THREAD_ENDED = new IllegalStateException("the thread of an event loop has ended");

    /** Roughly what a link keeps on the heap with a Netty channel under it, and what TLS adds. */
    private static final int CHANNEL_BYTES = 2048;

    private static final int TLS_BYTES = 12 * 1024;

    private final AppSettings settings;
    private final WaitingSockets waitingSockets;
    private volatile boolean stopping;
    private final @Nullable SslContext pemContext;
    private final IoBackend backend = IoBackend.choose();
    private final EventLoopGroup group;
    private final List<EventLoop> eventLoops = new ArrayList<>();
    private final List<Loop> loops = new ArrayList<>();
    private final AtomicInteger openSockets = new AtomicInteger();
    private final Runnable countClosed = openSockets::decrementAndGet;
    private @Nullable Channel listener;
    private volatile int port;

    public NettyTransport(AppSettings settings, Clock clock) {
        this.settings = settings;
        this.pemContext = readPem(settings.pemFiles());
        this.waitingSockets = new WaitingSockets(settings);
        boolean tls = pemContext != null || settings.sslContext() != null;
        limits().memory()
                .setSocketBytes(tls ? CHANNEL_BYTES + TLS_BYTES : backend == IoBackend.EPOLL ? 0 : CHANNEL_BYTES);
        ThreadFactory threads = new DefaultThreadFactory("patchbay-loop", false);
        this.group = new MultiThreadIoEventLoopGroup(
                settings.eventLoops(),
                (ThreadFactory) job -> threads.newThread(() -> runLoop(job)),
                backend.handlerFactory());
        group.forEach(executor -> {
            SingleThreadEventLoop eventLoop = (SingleThreadEventLoop) executor;
            // Netty runs queued jobs until there are none, but takes up scheduled ones only once in each round.
            Executor afterInput = job -> eventLoop.schedule(job, 0, TimeUnit.NANOSECONDS);
            Loop loop = new Loop(
                    loops.size(), eventLoop, eventLoop::lazyExecute, afterInput, eventLoop::inEventLoop, clock);
            eventLoop.scheduleWithFixedDelay(loop::tick, Loop.TICK_MILLIS, Loop.TICK_MILLIS, TimeUnit.MILLISECONDS);
            eventLoops.add(eventLoop);
            loops.add(loop);
        });
    }

    @Override
    public List<Loop> loops() {
        return loops;
    }

    @Override
    public void listen(Endpoint endpoint) {
        ChannelFuture bound = new ServerBootstrap()
                .group(group)
                .channel(backend.serverChannel())
                .option(ChannelOption.SO_REUSEADDR, true)
                // A link writes again only when the last write has gone, so a stalled one holds a single buffer.
                .childOption(ChannelOption.WRITE_BUFFER_WATER_MARK, new WriteBufferWaterMark(8 * 1024, 16 * 1024))
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        accept(channel, endpoint);
                    }
                })
                .bind(settings.host(), settings.port())
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            throw cannotListen(bound.cause());
        }
        listener = bound.channel();
        port = ((InetSocketAddress) listener.localAddress()).getPort();
    }

    @Override
    public int port() {
        return port;
    }

    @Override
    public void stop() {
        stopping = true;
        if (listener != null) {
            listener.close().awaitUninterruptibly(5, TimeUnit.SECONDS);
        }
        // A moment for the last frames to be read: closing a socket with input unread can destroy them.
        for (int waited = 0; waited < LAST_WORDS_MILLIS && openSockets.get() > 0; waited += 5) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5));
        }
        group.shutdownGracefully(0, 5, TimeUnit.SECONDS).awaitUninterruptibly(10, TimeUnit.SECONDS);
    }

    EventLoop eventLoopOf(Loop loop) {
        return eventLoops.get(loop.index());
    }

    /** The channel's socket by itself, or null if it must keep its channel. */
    @Nullable
    BareSocket takeOver(Channel channel, Loop loop, NettyLink link) {
        return backend == IoBackend.EPOLL && channel.isRegistered()
                ? BareSocket.takeOver(channel, loop, link, countClosed)
                : null;
    }

    WaitingSockets waitingSockets() {
        return waitingSockets;
    }

    boolean compresses() {
        return settings.compresses();
    }

    LimitSettings limits() {
        return settings.limits();
    }

    private void runLoop(Runnable loop) {
        try {
            loop.run();
        } finally {
            if (!stopping) {
                loops.get(0).fail(THREAD_ENDED);
            }
        }
    }

    private void accept(Channel channel, Endpoint endpoint) {
        channel.closeFuture().addListener(closed -> countClosed.run());
        // Long polling takes two sockets a connection, and a refusal that names the limit takes one more.
        if (openSockets.incrementAndGet() > 2L * limits().get(Limit.CONNECTIONS) + 1024) {
            limits().count(Limit.CONNECTIONS);
            channel.close();
            return;
        }
        SslHandler tls = newTlsHandler(channel);
        if (tls != null) {
            channel.pipeline().addLast(tls);
        }
        Loop loop = loops.get(eventLoops.indexOf(channel.eventLoop()));
        HttpConnection connection = new HttpConnection(this, channel, loop, endpoint);
        channel.pipeline()
                .addLast(connection.meter())
                .addLast(new HttpServerCodec(MAX_REQUEST_LINE_BYTES, MAX_HEADER_BYTES, MAX_CHUNK_BYTES))
                .addLast(connection);
    }

    private @Nullable SslHandler newTlsHandler(Channel channel) {
        SSLContext own = settings.sslContext();
        if (own == null) {
            return pemContext == null ? null : pemContext.newHandler(channel.alloc());
        }
        SSLEngine engine = own.createSSLEngine();
        engine.setUseClientMode(false);
        return new SslHandler(engine);
    }

    private UncheckedIOException cannotListen(Throwable cause) {
        String detail = String.valueOf(cause.getMessage());
        String message = detail.contains("in use")
                ? "port " + settings.port() + " on " + settings.host() + " is taken: free it, or choose another port"
                : "cannot listen on " + settings.host() + ":" + settings.port() + ": " + cause;
        return new UncheckedIOException(message, new IOException(cause));
    }

    private static @Nullable SslContext readPem(AppSettings.@Nullable PemFiles files) {
        if (files == null) {
            return null;
        }
        try {
            return SslContextBuilder.forServer(
                            files.certificateChain().toFile(),
                            files.privateKey().toFile())
                    .build();
        } catch (IOException | IllegalArgumentException e) {
            throw new UncheckedIOException(
                    "tls() needs a PEM certificate chain and an unencrypted PKCS #8 key: " + e.getMessage(),
                    new IOException(e));
        }
    }
}
