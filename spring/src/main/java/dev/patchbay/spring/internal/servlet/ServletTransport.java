package dev.patchbay.spring.internal.servlet;

import static java.util.Objects.requireNonNull;

import dev.patchbay.Refusal;
import dev.patchbay.internal.config.AppSettings;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.loop.Clock;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.transport.Endpoint;
import dev.patchbay.internal.transport.Exchange;
import dev.patchbay.internal.transport.RequestHead;
import dev.patchbay.internal.transport.Transport;
import io.netty.channel.DefaultEventLoop;
import io.netty.channel.EventLoop;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Event loops with no sockets of their own. {@link PatchbayFilter} brings them the container's. Thread-safe. */
public final class ServletTransport implements Transport {
    private static final Logger LOG = LoggerFactory.getLogger(ServletTransport.class);
    private static final int LAST_WORDS_MILLIS = 200;
    private static final int HAND_OVER_SECONDS = 30;

    /** Roughly what Tomcat keeps on the heap for a connection, mostly its two buffers. */
    static final int SOCKET_BYTES = 16 * 1024;

    /** With TLS it has four buffers, each for a whole record. */
    static final int TLS_SOCKET_BYTES = 72 * 1024;

    /** What it keeps besides from a request's first byte to the response's last: its parser, and seven more buffers. */
    static final int REQUEST_BYTES = 96 * 1024;

    private final AppSettings settings;
    private final IntSupplier port;
    private final List<EventLoop> threads = new ArrayList<>();
    private final List<Loop> loops = new ArrayList<>();
    private final AtomicInteger turn = new AtomicInteger();

    /** For requests on their way to a loop, which is where their memory is first counted. */
    private final Semaphore handOvers;

    /** The container's limit on connections bounds this. */
    private final Set<Pipe> pipes = ConcurrentHashMap.newKeySet();

    private volatile @Nullable Endpoint endpoint;
    private volatile boolean stopped;

    public ServletTransport(AppSettings settings, IntSupplier port) {
        this.settings = settings;
        this.port = port;
        settings.limits().memory().setSocketBytes(SOCKET_BYTES);
        settings.limits().memory().setRequestBytes(REQUEST_BYTES);
        handOvers = new Semaphore((int) (16 + settings.limits().memoryBytes() / 16 / REQUEST_BYTES), true);
        ThreadFactory factory = new DefaultThreadFactory("patchbay-loop", true);
        for (int index = 0; index < settings.eventLoops(); index++) {
            EventLoop thread = new DefaultEventLoop(factory);
            Loop loop = new Loop(index, thread, thread::inEventLoop, Clock.SYSTEM);
            thread.scheduleWithFixedDelay(loop::tick, Loop.TICK_MILLIS, Loop.TICK_MILLIS, TimeUnit.MILLISECONDS);
            thread.terminationFuture().addListener(ended -> {
                if (!stopped) {
                    loop.fail(new IllegalStateException("the thread of an event loop has ended", ended.cause()));
                }
            });
            threads.add(thread);
            loops.add(loop);
        }
    }

    @Override
    public List<Loop> loops() {
        return loops;
    }

    @Override
    public void listen(Endpoint endpoint) {
        this.endpoint = endpoint;
    }

    @Override
    public int port() {
        return port.getAsInt();
    }

    /** Leaves no request open, because the container's graceful shutdown would wait for it. */
    @Override
    public void stop() {
        stopped = true;
        for (int waited = 0; waited < LAST_WORDS_MILLIS && !pipes.isEmpty(); waited += 5) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5));
        }
        pipes.forEach(Pipe::abort);
        handOvers.release(handOvers.getQueueLength());
        threads.forEach(thread -> thread.shutdownGracefully(0, 5, TimeUnit.SECONDS));
        threads.forEach(thread -> thread.terminationFuture().awaitUninterruptibly(10, TimeUnit.SECONDS));
    }

    boolean claims(String path) {
        Endpoint current = endpoint;
        return current != null && current.claims(path);
    }

    void receiving(RequestHead head) {
        requireNonNull(endpoint).receiving(head);
    }

    boolean isStopped() {
        return stopped;
    }

    /** How many of the container's connections are serving Patchbay's clients now. */
    int openPipes() {
        return pipes.size();
    }

    LimitSettings limits() {
        return settings.limits();
    }

    boolean compresses() {
        return settings.compresses();
    }

    Loop nextLoop() {
        return loops.get(Math.floorMod(turn.getAndIncrement(), loops.size()));
    }

    /** Makes the container's thread wait while the loops are behind. Returns false if it has waited in vain. */
    boolean beginHandOver() {
        try {
            return handOvers.tryAcquire(HAND_OVER_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    /** Lets the next request come once the loop has got this far. */
    void endHandOver(Loop loop) {
        loop.execute(handOvers::release);
    }

    /** Keeps a pipe until it is gone, so that {@link #stop} can end it. */
    void track(Pipe pipe) {
        pipes.add(pipe);
        pipe.gone().thenRun(() -> pipes.remove(pipe));
        if (stopped) {
            pipe.abort();
        }
    }

    void serve(Exchange exchange) {
        exchange.loop().execute(() -> {
            try {
                requireNonNull(endpoint).serve(exchange);
            } catch (Refusal refusal) {
                exchange.refuse(refusal);
            } catch (RuntimeException bug) {
                LOG.error("An HTTP request could not be served", bug);
                exchange.refuse(new Refusal(500, "internal error"));
            }
        });
    }
}
