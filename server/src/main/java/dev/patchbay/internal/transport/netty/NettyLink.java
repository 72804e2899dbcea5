package dev.patchbay.internal.transport.netty;

import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.transport.Closure;
import dev.patchbay.internal.transport.Link;
import dev.patchbay.internal.transport.Outbox;
import dev.patchbay.internal.wire.Frame;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import java.nio.ByteBuffer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Copies waiting frames into one buffer for each write. A large frame goes out piece by piece as the socket takes it,
 * so that a broadcast is not held once for every slow reader.
 */
abstract class NettyLink implements Link {
    /** Null before {@link #open} and after the end. Volatile for the moment in which a socket changes loops. */
    volatile Link.@Nullable Listener listener;

    private Conduit conduit;

    /** The frame that the last write ended in, and how much of it has gone. */
    private @Nullable Frame unfinished;

    private int unfinishedSent;
    private @Nullable Frame control;
    private @Nullable Closure closure;
    private boolean outputEnded;

    NettyLink(Channel channel, Loop loop) {
        this.conduit = new ChannelConduit(channel, loop, this);
    }

    /** Takes bytes from the socket, which are valid only during the call. */
    abstract void read(ByteBuffer input);

    /** No more will be read. */
    void endInput() {}

    /** Puts what is written last. */
    abstract void putFarewell(LoopBuffer buffer, Closure closure);

    /** Puts a write into the link's own framing, if it has one. */
    void wrap(LoopBuffer data) {}

    /** The form in which one frame is sent. It is never longer than the frame. */
    Frame onWire(Frame frame) {
        return frame;
    }

    /** What takes the place of HTTP in the channel's pipeline. Only before {@link #open}. */
    final ChannelHandler handler() {
        return (ChannelHandler) conduit;
    }

    /** {@code bare} is the socket, if it has been taken from the channel. */
    final void open(Channel channel, @Nullable BareSocket bare, Function<Link, Link.Listener> opened) {
        boolean isAlive = channel.isActive() && channel.isRegistered();
        channel.config().setAutoRead(true);
        conduit = bare == null ? conduit : bare;
        listener = opened.apply(this);
        if (!isAlive) {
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
        return closure == null && unfinished == null && conduit.isWritable();
    }

    @Override
    public final void write(Outbox outbox) {
        LoopBuffer buffer = LoopBuffer.forOutput();
        while (unfinished == null && buffer.room() > 0 && outbox.peek() != null) {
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
            conduit.setReading(reading);
        }
    }

    @Override
    public final void close(Closure why) {
        if (closure != null) {
            return;
        }
        closure = why;
        endInput();
        if (conduit.isActive()) {
            conduit.closeInTime();
            writeRest();
        }
    }

    final void onInput(ByteBuffer input) {
        if (closure == null && listener != null) {
            read(input);
        }
    }

    final void onRoom() {
        // A link that is closing may have told its listener already, and still owes its farewell.
        if (listener == null && closure == null) {
            return;
        }
        writeRest();
        Link.Listener current = listener;
        if (current != null) {
            current.onProgress();
        }
        if (current != null && isWritable()) {
            current.onWritable();
        }
    }

    final void reportClosed() {
        endInput();
        Link.Listener last = listener;
        listener = null;
        if (last != null) {
            last.onClosed();
        }
    }

    private void writeRest() {
        while (unfinished != null && conduit.isWritable()) {
            LoopBuffer buffer = LoopBuffer.forOutput();
            copyUnfinished(buffer);
            send(buffer);
        }
        if (unfinished != null || outputEnded) {
            return;
        }
        if (closure != null) {
            outputEnded = true;
            LoopBuffer buffer = LoopBuffer.forOutput();
            putFarewell(buffer, closure);
            conduit.send(buffer);
            conduit.endOutput();
        } else if (control != null && conduit.isWritable()) {
            LoopBuffer buffer = LoopBuffer.forOutput();
            buffer.put(control);
            control = null;
            send(buffer);
        }
    }

    private void copyUnfinished(LoopBuffer buffer) {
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

    private void send(LoopBuffer buffer) {
        if (!buffer.isEmpty()) {
            wrap(buffer);
            conduit.send(buffer);
        }
    }
}
