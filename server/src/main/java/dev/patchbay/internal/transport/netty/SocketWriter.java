package dev.patchbay.internal.transport.netty;

import io.netty.channel.Channel;
import io.netty.channel.unix.Socket;
import io.netty.channel.unix.UnixChannel;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.concurrent.FastThreadLocal;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * One loop's buffer, in which each write is put together. Where it can, it gives that straight to the kernel: a socket
 * nearly always takes all of it, and then needs no buffer, promise or place in Netty's queue. Owned by its loop.
 */
final class SocketWriter {
    static final int MAX_BYTES = 64 * 1024;

    /** Room on either side for the framing of an HTTP chunk. */
    private static final int MARGIN = 8;

    private static final FastThreadLocal<SocketWriter> OF_LOOP = new FastThreadLocal<>() {
        @Override
        protected SocketWriter initialValue() {
            return new SocketWriter();
        }
    };

    private final ByteBuffer buffer = ByteBuffer.allocateDirect(MARGIN + MAX_BYTES + MARGIN);
    private int start;
    private int end;

    private SocketWriter() {}

    /** The current loop's writer, empty. */
    static SocketWriter begin() {
        SocketWriter writer = OF_LOOP.get();
        writer.start = MARGIN;
        writer.end = MARGIN;
        return writer;
    }

    /** The channel's own socket, or null if its bytes must pass through Netty. */
    static @Nullable Socket bareSocketOf(Channel channel) {
        boolean encrypted = channel.pipeline().get(SslHandler.class) != null;
        return !encrypted && channel instanceof UnixChannel unix && unix.fd() instanceof Socket socket ? socket : null;
    }

    int room() {
        return MARGIN + MAX_BYTES - end;
    }

    void put(byte[] bytes, int from, int length) {
        buffer.put(end, bytes, from, length);
        end += length;
    }

    /** Makes what has been put one chunk of an HTTP body. An empty chunk would end the body. */
    void frameAsChunk() {
        if (end == start) {
            return;
        }
        int size = end - start;
        buffer.put(end++, (byte) '\r').put(end++, (byte) '\n');
        buffer.put(--start, (byte) '\n').put(--start, (byte) '\r');
        for (; size > 0; size >>>= 4) {
            buffer.put(--start, (byte) Character.forDigit(size & 0xf, 16));
        }
    }

    /** Sends what has been put, behind anything that Netty still holds for the channel. */
    void sendTo(Channel channel, @Nullable Socket socket) {
        if (socket != null && channel.bytesBeforeUnwritable() > channel.config().getWriteBufferHighWaterMark()) {
            start += offer(socket);
        }
        int length = end - start;
        if (length > 0) {
            channel.writeAndFlush(
                    channel.alloc().ioBuffer(length).writeBytes(buffer.slice(start, length)), channel.voidPromise());
        }
    }

    /** Returns how many bytes the socket took. */
    private int offer(Socket socket) {
        try {
            return socket.send(buffer, start, end);
        } catch (IOException broken) {
            // Netty fails on these bytes too, and closes the channel in the usual way.
            return 0;
        }
    }
}
