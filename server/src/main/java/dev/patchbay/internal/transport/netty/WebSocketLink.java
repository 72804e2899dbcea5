package dev.patchbay.internal.transport.netty;

import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.transport.Closure;
import dev.patchbay.internal.transport.Link;
import dev.patchbay.internal.wire.Frame;
import dev.patchbay.internal.wire.WebSocketReader;
import dev.patchbay.internal.wire.WireException;
import io.netty.channel.Channel;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A WebSocket on a Netty socket. */
final class WebSocketLink extends NettyLink implements WebSocketReader.Listener {
    /** Null once the input has broken the protocol. */
    private @Nullable WebSocketReader reader;

    private final boolean deflate;

    WebSocketLink(Channel channel, Loop loop, int maxMessageBytes, boolean deflate) {
        super(channel, loop);
        this.deflate = deflate;
        this.reader = new WebSocketReader(this, maxMessageBytes, deflate);
    }

    @Override
    Frame onWire(Frame frame) {
        return deflate ? frame.deflated() : frame;
    }

    @Override
    void read(ByteBuffer input) {
        if (reader == null) {
            return;
        }
        try {
            reader.read(input);
        } catch (WireException fault) {
            reader = null;
            Link.Listener current = listener;
            if (current != null && !isClosing()) {
                current.onBroken(fault);
            }
        }
    }

    @Override
    void putFarewell(LoopBuffer buffer, Closure closure) {
        buffer.put(Frame.close(closure.code(), closure.text()));
    }

    @Override
    public void onMessage(byte[] payload, boolean binary) {
        Link.Listener current = listener;
        if (current != null && !isClosing()) {
            current.onMessage(payload, binary);
        }
    }

    @Override
    public void onPing(byte[] payload) {
        sendControl(Frame.of(Frame.Kind.PONG, payload));
    }

    @Override
    public void onPong() {
        Link.Listener current = listener;
        if (current != null) {
            current.onPong();
        }
    }

    @Override
    public void onClose(int code) {
        // The listener first, so that replies to the messages before this frame leave ahead of the answer to it.
        reportClosed();
        close(Closure.LOST);
    }
}
