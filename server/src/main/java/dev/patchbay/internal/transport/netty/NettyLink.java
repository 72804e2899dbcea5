package dev.patchbay.internal.transport.netty;

import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.transport.Closure;
import dev.patchbay.internal.transport.Link;
import dev.patchbay.internal.transport.Outbox;
import dev.patchbay.internal.wire.Frame;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.unix.Socket;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Copies waiting frames into one buffer for each write. A large frame goes out piece by piece as the socket
 * takes it, so that a broadcast is not held once for every slow reader.
 */
abstract class NettyLink extends ChannelInboundHandlerAdapter implements Link {
    private final Channel channel;
    private final @Nullable Socket bareSocket;
    private final Loop loop;

    /** Null before {@link #open} and after the end. Volatile for the moment in which a socket changes loops. */
    volatile Link.@Nullable Listener listener;

    /** The frame that the last write ended in, and how much of it has gone. */
    private @Nullable Frame unfinished;

    private int unfinishedSent;
    private @Nullable Frame control;
    private @Nullable Closure closure;
    private boolean outputEnded;
    private boolean writing;

    NettyLink(Channel channel, Loop loop) {
        this.channel = channel;
        this.bareSocket = SocketWriter.bareSocketOf(channel);
        this.loop = loop;
    }

    /** Takes bytes from the socket. The caller releases them. */
    abstract void read(ByteBuf input);

    /** What is written last. */
    abstract ByteBuf farewell(Closure closure);

    /** Puts a write into the link's own framing, if it has one. */
    void wrap(SocketWriter data) {}

    /** The form in which one frame is sent. It is never longer than the frame. */
    Frame onWire(Frame frame) {
        return frame;
    }

    final void open(Function<Link, Link.Listener> opened) {
        channel.config().setAutoRead(true);
        listener = opened.apply(this);
        if (!channel.isActive() || !channel.isRegistered()) {
            channel.close();
            reportClosed();
        }
    }

    /** Opens a link that never had a socket, so that its dialect has one way to clean up. */
    final void stillborn(Function<Link, Link.Listener> opened) {
        closure = Closure.LOST;
        outputEnded = true;
        opened.apply(this).onClosed();
    }

    final boolean isClosing() {
        return closure != null;
    }

    @Override
    public final boolean isWritable() {
        return closure == null && unfinished == null && channel.isWritable() && channel.isActive();
    }

    @Override
    public final void write(Outbox outbox) {
        SocketWriter buffer = SocketWriter.begin();
        while (unfinished == null && buffer.room() > 0 && outbox.bytes() > 0) {
            unfinished = outbox.poll();
            copyUnfinished(buffer);
        }
        send(buffer);
        writeRest();
    }

    /** Sends a frame between messages. While the socket is full only the latest waits. */
    final void sendControl(Frame frame) {
        control = frame;
        writeRest();
    }

    @Override
    public final void setReading(boolean reading) {
        if (closure == null) {
            channel.config().setAutoRead(reading);
        }
    }

    @Override
    public final void close(Closure why) {
        if (closure != null) {
            return;
        }
        closure = why;
        if (channel.isActive()) {
            Sockets.closeWithin(channel, loop);
            writeRest();
        }
    }

    @Override
    public final void channelRead(ChannelHandlerContext context, Object message) {
        ByteBuf input = (ByteBuf) message;
        try {
            if (closure == null && listener != null) {
                read(input);
            }
        } finally {
            input.release();
        }
    }

    @Override
    public final void channelWritabilityChanged(ChannelHandlerContext context) {
        // Netty also reports changes from inside a write, whose caller goes on by itself.
        if (listener == null || writing) {
            return;
        }
        writeRest();
        Link.Listener current = listener;
        if (current != null && isWritable()) {
            current.onWritable();
        }
    }

    @Override
    public final void channelInactive(ChannelHandlerContext context) {
        reportClosed();
    }

    @Override
    public final void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        Sockets.closeAfterError(channel, cause);
    }

    final void reportClosed() {
        Link.Listener last = listener;
        listener = null;
        if (last != null) {
            last.onClosed();
        }
    }

    private void writeRest() {
        while (unfinished != null && channel.isWritable()) {
            SocketWriter buffer = SocketWriter.begin();
            copyUnfinished(buffer);
            send(buffer);
        }
        if (unfinished != null || outputEnded) {
            return;
        }
        if (closure != null) {
            outputEnded = true;
            channel.writeAndFlush(farewell(closure)).addListener(sent -> Sockets.closeGently(channel, loop));
        } else if (control != null && channel.isWritable()) {
            SocketWriter buffer = SocketWriter.begin();
            buffer.put(control.bytes(), control.start(), control.end() - control.start());
            control = null;
            send(buffer);
        }
    }

    private void copyUnfinished(SocketWriter buffer) {
        while (unfinished != null && buffer.room() > 0) {
            Frame frame = onWire(unfinished);
            int from = frame.start() + unfinishedSent;
            int length = Math.min(frame.end() - from, buffer.room());
            buffer.put(frame.bytes(), from, length);
            unfinishedSent += length;
            if (from + length == frame.end()) {
                unfinished = unfinished.next();
                unfinishedSent = 0;
            }
        }
    }

    private void send(SocketWriter buffer) {
        wrap(buffer);
        writing = true;
        try {
            buffer.sendTo(channel, bareSocket);
        } finally {
            writing = false;
        }
    }
}
