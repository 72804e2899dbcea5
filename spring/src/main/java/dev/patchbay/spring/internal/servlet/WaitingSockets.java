package dev.patchbay.spring.internal.servlet;

import static java.util.Objects.requireNonNull;

import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.limits.Unproven;
import java.lang.reflect.Method;
import java.nio.channels.SelectionKey;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.catalina.Lifecycle;
import org.apache.catalina.LifecycleEvent;
import org.apache.catalina.connector.Connector;
import org.apache.coyote.AbstractProtocol;
import org.apache.coyote.Processor;
import org.apache.tomcat.util.net.AbstractEndpoint;
import org.apache.tomcat.util.net.AbstractEndpoint.Handler.SocketState;
import org.apache.tomcat.util.net.NioEndpoint.NioSocketWrapper;
import org.apache.tomcat.util.net.SocketEvent;
import org.apache.tomcat.util.net.SocketWrapperBase;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/**
 * Tomcat's sockets that have no whole head: new ones, those between two requests, and those in the middle of a head.
 * Tomcat bounds only their number, which is far more than a small heap holds. When they outgrow their part of the
 * node's memory, those that have waited longest are closed. Thread-safe.
 */
public final class WaitingSockets<S> implements AbstractEndpoint.Handler<S> {
    private static final int SWEEP_MILLIS = 50;
    private static final int ALWAYS_ALLOWED = 16;
    private static final int DEFAULT_CONNECTIONS = 8192;

    private record Idle(SocketWrapperBase<?> socket, long since) {}

    private final AbstractEndpoint<S, ?> endpoint;
    private final AbstractEndpoint.Handler<S> tomcat;
    private final Supplier<@Nullable ServletTransport> transports;
    private final Unproven<SocketWrapperBase<S>> inHead = new Unproven<>();
    private volatile @Nullable Future<?> sweeping;

    private WaitingSockets(AbstractEndpoint<S, ?> endpoint, Supplier<@Nullable ServletTransport> transports) {
        this.endpoint = endpoint;
        this.tomcat = endpoint.getHandler();
        this.transports = transports;
    }

    /** Does nothing while there is no transport, as when Patchbay has a port of its own. */
    public static void watch(Connector connector, Supplier<@Nullable ServletTransport> transports) {
        if (connector.getProtocolHandler() instanceof AbstractProtocol<?> protocol) {
            // The other way to the endpoint is to replace the protocol, which is the application's to choose.
            Method getter = requireNonNull(ReflectionUtils.findMethod(AbstractProtocol.class, "getEndpoint"));
            ReflectionUtils.makeAccessible(getter);
            watch(
                    connector,
                    (AbstractEndpoint<?, ?>) requireNonNull(ReflectionUtils.invokeMethod(getter, protocol)),
                    transports);
            connector.addLifecycleListener(event -> {
                if (event.getType().equals(Lifecycle.BEFORE_START_EVENT) && transports.get() != null) {
                    fitToHeap(protocol);
                }
            });
        }
    }

    /** By default Tomcat accepts more sockets, and keeps more requests' buffers for reuse, than a small heap holds. */
    private static void fitToHeap(AbstractProtocol<?> protocol) {
        long heap = Runtime.getRuntime().maxMemory();
        protocol.setProcessorCache(
                (int) Math.min(protocol.getProcessorCache(), heap / 32 / ServletTransport.REQUEST_BYTES));
        if (protocol.getMaxConnections() == DEFAULT_CONNECTIONS) {
            protocol.setMaxConnections((int) Math.min(DEFAULT_CONNECTIONS, heap / 3 / ServletTransport.SOCKET_BYTES));
        }
    }

    private static <S> void watch(
            Connector connector, AbstractEndpoint<S, ?> endpoint, Supplier<@Nullable ServletTransport> transports) {
        WaitingSockets<S> sockets = new WaitingSockets<>(endpoint, transports);
        endpoint.setHandler(sockets);
        connector.addLifecycleListener(sockets::follow);
    }

    @Override
    public SocketState process(SocketWrapperBase<S> socket, SocketEvent event) {
        boolean wasInHead = isInHead(socket);
        SocketState state = tomcat.process(socket, event);
        if (state == SocketState.LONG && isInHead(socket)) {
            addHead(socket);
        } else if (wasInHead) {
            inHead.remove(socket);
        }
        return state;
    }

    @Override
    public void release(SocketWrapperBase<S> socket) {
        inHead.remove(socket);
        tomcat.release(socket);
    }

    @Override
    public Object getGlobal() {
        return tomcat.getGlobal();
    }

    @Override
    public void pause() {
        tomcat.pause();
    }

    @Override
    public void recycle() {
        tomcat.recycle();
    }

    private void follow(LifecycleEvent event) {
        Future<?> running = sweeping;
        if (event.getType().equals(Lifecycle.AFTER_START_EVENT)) {
            sweeping = endpoint.getUtilityExecutor()
                    .scheduleWithFixedDelay(this::closeIdle, 0, SWEEP_MILLIS, TimeUnit.MILLISECONDS);
        } else if (event.getType().equals(Lifecycle.BEFORE_STOP_EVENT) && running != null) {
            running.cancel(false);
        }
    }

    private void addHead(SocketWrapperBase<S> socket) {
        ServletTransport transport = transports.get();
        if (transport == null) {
            return;
        }
        inHead.add(socket, null);
        long most = ALWAYS_ALLOWED
                + transport.limits().memoryBytes() / 8 / (socketBytes() + ServletTransport.REQUEST_BYTES);
        SocketWrapperBase<S> oldest = inHead.takeOldestAbove(most, null);
        while (oldest != null) {
            // One that Tomcat is reading just now is added again if its head is still not whole.
            closeIf(oldest, WaitingSockets::isInHead, transport.limits());
            oldest = inHead.takeOldestAbove(most, null);
        }
    }

    /** Tomcat tells nobody of a socket that it has accepted, so these are looked for. */
    private void closeIdle() {
        ServletTransport transport = transports.get();
        if (transport == null) {
            return;
        }
        LimitSettings limits = transport.limits();
        limits.memory().setSocketBytes(Math.max(limits.memory().socketBytes(), socketBytes()));
        long unused = limits.memoryBytes() - limits.memory().used();
        long most = ALWAYS_ALLOWED + Math.max(limits.memoryBytes() / 8, unused / 4) / socketBytes();
        if (endpoint.getConnectionCount() - transport.openPipes() <= most) {
            return;
        }
        List<Idle> idle = endpoint.getConnections().stream()
                .filter(socket -> isIdle(socket) && !socket.getLock().isLocked())
                .map(socket -> new Idle(socket, socket instanceof NioSocketWrapper nio ? nio.getLastRead() : 0))
                .sorted(Comparator.comparingLong(Idle::since).reversed())
                .skip(most)
                .toList();
        idle.forEach(each -> closeIf(each.socket, WaitingSockets::isIdle, limits));
    }

    private int socketBytes() {
        return endpoint.isSSLEnabled() ? ServletTransport.TLS_SOCKET_BYTES : ServletTransport.SOCKET_BYTES;
    }

    /** Spares a socket that Tomcat is at work on, which it does under this lock. */
    private static void closeIf(
            SocketWrapperBase<?> socket, Predicate<SocketWrapperBase<?>> waiting, LimitSettings limits) {
        if (!socket.getLock().tryLock()) {
            return;
        }
        try {
            if (waiting.test(socket)) {
                limits.count(Limit.MEMORY_BYTES);
                socket.close();
            }
        } finally {
            socket.getLock().unlock();
        }
    }

    /** One that is not watched for input has some, and waits for a thread. */
    private static boolean isIdle(SocketWrapperBase<?> socket) {
        return socket.getCurrentProcessor() == null
                && (!(socket instanceof NioSocketWrapper nio) || nio.interestOpsHas(SelectionKey.OP_READ));
    }

    private static boolean isInHead(SocketWrapperBase<?> socket) {
        return socket.getCurrentProcessor() instanceof Processor processor
                && !processor.isUpgrade()
                && !processor.isAsync();
    }
}
