package dev.patchbay.internal.transport.netty;

import io.netty.channel.IoHandlerFactory;
import io.netty.channel.ServerChannel;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.kqueue.KQueue;
import io.netty.channel.kqueue.KQueueIoHandler;
import io.netty.channel.kqueue.KQueueServerSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.util.Arrays;

/**
 * The ways to wait for sockets, the preferred one first. The system property {@code patchbay.io} forces one.
 *
 * <p>Netty's io_uring is not among them, because a socket cannot safely move from one of its loops to another, as an
 * upgrade from long polling needs: the old loop goes on handling the socket's completions.
 */
enum IoBackend {
    EPOLL,
    KQUEUE,
    NIO;

    static IoBackend choose() {
        String forced = System.getProperty("patchbay.io");
        return Arrays.stream(values())
                .filter(backend -> forced == null || backend.name().equalsIgnoreCase(forced))
                .filter(IoBackend::isAvailable)
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("-Dpatchbay.io=" + forced
                        + " does not work here: remove it, or choose another of epoll, kqueue and nio"));
    }

    boolean isAvailable() {
        return switch (this) {
            case EPOLL -> Epoll.isAvailable();
            case KQUEUE -> KQueue.isAvailable();
            case NIO -> true;
        };
    }

    IoHandlerFactory handlerFactory() {
        return switch (this) {
            case EPOLL -> EpollIoHandler.newFactory();
            case KQUEUE -> KQueueIoHandler.newFactory();
            case NIO -> NioIoHandler.newFactory();
        };
    }

    Class<? extends ServerChannel> serverChannel() {
        return switch (this) {
            case EPOLL -> EpollServerSocketChannel.class;
            case KQUEUE -> KQueueServerSocketChannel.class;
            case NIO -> NioServerSocketChannel.class;
        };
    }
}
