package dev.patchbay.internal.transport.netty;

import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.loop.Timer;
import io.netty.channel.Channel;
import io.netty.channel.IoEvent;
import io.netty.channel.IoEventLoop;
import io.netty.channel.IoRegistration;
import io.netty.channel.epoll.EpollIoEvent;
import io.netty.channel.epoll.EpollIoHandle;
import io.netty.channel.epoll.EpollIoOps;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.unix.FileDescriptor;
import io.netty.channel.unix.Socket;
import io.netty.handler.ssl.SslHandler;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.NotYetConnectedException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A socket that has left its channel, and is registered with Netty's epoll loop by itself. A channel and its pipeline
 * were half of an idle connection's heap, and take a pooled buffer for every read and write.
 */
final class BareSocket implements Conduit, EpollIoHandle {
    private static final byte[] NOTHING = {};

    private final Socket socket;
    private final Loop loop;
    private final NettyLink link;
    private final Runnable onClosed;

    /** Set for the rest of the turn in which the socket is taken over. Until then the channel reads and closes it. */
    private @Nullable Channel channel;

    private @Nullable IoRegistration registration;
    private @Nullable Timer deadline;

    /** What the socket did not take: at most one write, and a farewell. */
    private byte[] unsent = NOTHING;

    private boolean reading = true;
    private boolean ending;

    private BareSocket(EpollSocketChannel channel, Loop loop, NettyLink link, Runnable onClosed) {
        this.socket = (Socket) channel.fd();
        this.channel = channel;
        this.loop = loop;
        this.link = link;
        this.onClosed = onClosed;
    }

    /**
     * Takes a channel's socket over, or returns null if it needs its channel.
     *
     * @param onClosed stands in for the listeners of the channel's close future
     */
    static @Nullable BareSocket takeOver(Channel channel, Loop loop, NettyLink link, Runnable onClosed) {
        boolean hasSentAll = channel.bytesBeforeUnwritable() > channel.config().getWriteBufferHighWaterMark();
        if (!(channel instanceof EpollSocketChannel epoll)
                || !hasSentAll
                || channel.pipeline().get(SslHandler.class) != null) {
            return null;
        }
        BareSocket bare = new BareSocket(epoll, loop, link, onClosed);
        channel.deregister().addListener(left -> bare.register((IoEventLoop) channel.eventLoop()));
        return bare;
    }

    @Override
    public FileDescriptor fd() {
        return socket;
    }

    @Override
    public boolean isActive() {
        return socket.isOpen();
    }

    @Override
    public boolean isWritable() {
        return unsent.length == 0 && socket.isOpen();
    }

    @Override
    public void send(LoopBuffer buffer) {
        if (unsent.length == 0) {
            offer(buffer);
        }
        if (!buffer.isEmpty() && socket.isOpen()) {
            unsent = buffer.appendTo(unsent);
            watch();
        }
    }

    @Override
    public void setReading(boolean wanted) {
        if (reading != wanted) {
            reading = wanted;
            watch();
        }
    }

    @Override
    public void closeInTime() {
        deadline = loop.after(Sockets.CLOSE_MILLIS, this::close);
    }

    @Override
    public void endOutput() {
        ending = true;
        setReading(true);
        if (isWritable()) {
            try {
                socket.shutdown(false, true);
            } catch (IOException | NotYetConnectedException gone) {
                close();
            }
        }
    }

    @Override
    public void handle(IoRegistration same, IoEvent event) {
        EpollIoOps ready = ((EpollIoEvent) event).ops();
        try {
            if (unsent.length > 0 && ready.contains(EpollIoOps.EPOLLOUT)) {
                sendRest();
            }
            // The end of the input is behind the rest of it, so a client that has gone is read even during a pause.
            boolean hasEnded = ready.contains(EpollIoOps.EPOLLRDHUP) || ready.contains(EpollIoOps.EPOLLERR);
            if (socket.isOpen() && (hasEnded || (reading && ready.contains(EpollIoOps.EPOLLIN)))) {
                read();
            }
        } catch (Throwable thrown) {
            Sockets.logError(thrown);
            close();
        }
    }

    /** The link hears of it in a job of its own, never inside its write. */
    @Override
    public void close() {
        if (deadline != null) {
            deadline.cancel();
        }
        if (!socket.isOpen()) {
            return;
        }
        unsent = NOTHING;
        if (channel != null) {
            channel.close();
        } else {
            closeOwn();
        }
        loop.execute(link::reportClosed);
    }

    private void closeOwn() {
        if (registration != null) {
            registration.cancel();
        }
        try {
            socket.close();
        } catch (IOException failed) {
            Sockets.logError(failed);
        }
        onClosed.run();
    }

    private void register(IoEventLoop eventLoop) {
        channel = null;
        if (!socket.isOpen()) {
            return;
        }
        eventLoop.register(this).addListener(registered -> {
            if (registered.isSuccess()) {
                registration = (IoRegistration) registered.getNow();
                watch();
            } else {
                Sockets.logError(registered.cause());
                close();
            }
        });
    }

    /** Tells epoll what to wait for. */
    private void watch() {
        if (registration != null && socket.isOpen()) {
            EpollIoOps input = reading ? EpollIoOps.EPOLLRDHUP.with(EpollIoOps.EPOLLIN) : EpollIoOps.EPOLLRDHUP;
            registration.submit(unsent.length == 0 ? input : input.with(EpollIoOps.EPOLLOUT));
        }
    }

    /** Once a turn, so that a flood cannot starve the loop's other sockets. Epoll reports what is left. */
    private void read() throws IOException {
        ByteBuffer input = LoopBuffer.receive(socket);
        if (input == null) {
            close();
        } else {
            link.onInput(input);
        }
    }

    private void sendRest() {
        LoopBuffer buffer = LoopBuffer.forOutput();
        int length = Math.min(unsent.length, buffer.room());
        buffer.put(unsent, 0, length);
        int sent = offer(buffer);
        if (!socket.isOpen()) {
            return;
        }
        unsent = sent == unsent.length ? NOTHING : Arrays.copyOfRange(unsent, sent, unsent.length);
        if (unsent.length == 0) {
            watch();
            if (ending) {
                endOutput();
            } else {
                link.onRoom();
            }
        }
    }

    /** Returns how many bytes the socket took. */
    private int offer(LoopBuffer buffer) {
        try {
            // A closed socket's number may already be another's.
            return socket.isOpen() ? buffer.sendTo(socket) : 0;
        } catch (IOException broken) {
            Sockets.logError(broken);
            close();
            return 0;
        }
    }
}
