package dev.patchbay.internal.transport.netty;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.transport.Closure;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;

/** An HTTP response body that is written piece by piece. */
final class StreamLink extends NettyLink {
    private final boolean chunked;

    StreamLink(Channel channel, Loop loop, boolean chunked) {
        super(channel, loop);
        this.chunked = chunked;
    }

    /** The socket is read only to notice when it closes. */
    @Override
    void read(ByteBuf input) {}

    @Override
    void wrap(SocketWriter data) {
        if (chunked) {
            data.frameAsChunk();
        }
    }

    @Override
    ByteBuf farewell(Closure closure) {
        return chunked ? Unpooled.copiedBuffer("0\r\n\r\n", US_ASCII) : Unpooled.EMPTY_BUFFER;
    }
}
