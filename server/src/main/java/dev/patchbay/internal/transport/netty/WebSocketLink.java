package dev.patchbay.internal.transport.netty;

import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.transport.Closure;
import dev.patchbay.internal.transport.Link;
import dev.patchbay.internal.transport.WebSocketInput;
import dev.patchbay.internal.wire.Frame;
import dev.patchbay.internal.wire.WireException;
import io.netty.channel.Channel;
import java.nio.ByteBuffer;

/** A WebSocket on a Netty socket. */
final class WebSocketLink extends NettyLink implements WebSocketInput.Listener {
    private final WebSocketInput input;

    private final boolean deflate;

    WebSocketLink(Channel channel, Loop loop, LimitSettings limits, boolean deflate) {
        super(channel, loop);
        this.deflate = deflate;
        this.input = new WebSocketInput(this, loop, limits, deflate);
    }

    @Override
    Frame onWire(Frame frame) {
        return deflate ? frame.deflated() : frame;
    }

    @Override
    void read(ByteBuffer bytes) {
        input.read(bytes);
    }

    @Override
    void endInput() {
        input.close();
    }

    @Override
    public void onPart() {
        Link.Listener current = listener;
        if (current != null) {
            current.onProgress();
        }
    }

    @Override
    public void onBroken(WireException fault) {
        Link.Listener current = listener;
        if (current != null && !isClosing()) {
            current.onBroken(fault);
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
