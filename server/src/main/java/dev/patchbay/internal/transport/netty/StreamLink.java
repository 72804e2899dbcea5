package dev.patchbay.internal.transport.netty;

import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.transport.Closure;
import io.netty.channel.Channel;
import java.nio.ByteBuffer;

/** An HTTP response body that is written piece by piece. */
final class StreamLink extends NettyLink {
    private final boolean chunked;

    StreamLink(Channel channel, Loop loop, boolean chunked) {
        super(channel, loop);
        this.chunked = chunked;
    }

    /** The socket is read only to notice when it closes. */
    @Override
    void read(ByteBuffer input) {}

    @Override
    void wrap(LoopBuffer data) {
        if (chunked) {
            data.frameAsChunk();
        }
    }

    /** An empty chunk. */
    @Override
    void putFarewell(LoopBuffer buffer, Closure closure) {
        wrap(buffer);
    }
}
