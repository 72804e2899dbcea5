package dev.patchbay.internal.transport.netty;

import dev.patchbay.internal.wire.Frame;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.unix.Buffer;
import io.netty.channel.unix.Socket;
import io.netty.util.concurrent.FastThreadLocal;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A loop has one of these for output and one for input. All its sockets use them in turn, and so need none of their own. */
final class LoopBuffer {
    private static final int MAX_BYTES = 64 * 1024;

    /** Room on either side for the framing of an HTTP chunk. */
    private static final int MARGIN = 8;

    private static final FastThreadLocal<LoopBuffer> OUTPUT = new OnePerLoop();
    private static final FastThreadLocal<LoopBuffer> INPUT = new OnePerLoop();

    private final ByteBuffer bytes = ByteBuffer.allocateDirect(MARGIN + MAX_BYTES + MARGIN);
    private long address;
    private int start;
    private int end;

    private LoopBuffer() {}

    /** The current loop's, empty. */
    static LoopBuffer forOutput() {
        LoopBuffer buffer = OUTPUT.get();
        buffer.start = MARGIN;
        buffer.end = MARGIN;
        return buffer;
    }

    /** What a socket has now, valid until the loop's next read. Null at the end of its input. */
    static @Nullable ByteBuffer receive(Socket socket) throws IOException {
        LoopBuffer buffer = INPUT.get();
        int length = socket.recvAddress(buffer.address(), 0, MAX_BYTES);
        return length < 0 ? null : buffer.bytes.position(0).limit(length);
    }

    int room() {
        return MARGIN + MAX_BYTES - end;
    }

    boolean isEmpty() {
        return start == end;
    }

    void put(byte[] source, int from, int length) {
        bytes.put(end, source, from, length);
        end += length;
    }

    void put(Frame small) {
        put(small.bytes(), small.start(), small.end() - small.start());
    }

    /** Makes the content one chunk of an HTTP body. An empty chunk ends the body. */
    void frameAsChunk() {
        int size = end - start;
        bytes.put(end++, (byte) '\r').put(end++, (byte) '\n');
        bytes.put(--start, (byte) '\n').put(--start, (byte) '\r');
        do {
            bytes.put(--start, (byte) Character.forDigit(size & 0xf, 16));
            size >>>= 4;
        } while (size > 0);
    }

    /** Gives a socket as much as it takes now, keeps the rest, and returns how much that was. */
    int sendTo(Socket socket) throws IOException {
        int sent = socket.sendAddress(address(), start, end);
        start += sent;
        return sent;
    }

    ByteBuf copy(ByteBufAllocator allocator) {
        return allocator.ioBuffer(end - start).writeBytes(bytes.slice(start, end - start));
    }

    /** A new array, with the content behind these bytes. */
    byte[] appendTo(byte[] before) {
        byte[] both = Arrays.copyOf(before, before.length + end - start);
        bytes.get(start, both, before.length, end - start);
        return both;
    }

    /** Found at first use, because without epoll there may be no way to. */
    private long address() {
        if (address == 0) {
            address = Buffer.memoryAddress(bytes);
        }
        return address;
    }

    private static final class OnePerLoop extends FastThreadLocal<LoopBuffer> {
        @Override
        protected LoopBuffer initialValue() {
            return new LoopBuffer();
        }
    }
}
