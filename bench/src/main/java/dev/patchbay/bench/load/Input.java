package dev.patchbay.bench.load;

import io.netty.buffer.ByteBuf;
import io.netty.util.concurrent.FastThreadLocal;
import java.util.Arrays;

/** One socket's bytes, which may be split anywhere. A loop's sockets share one array, and each keeps only its rest. */
final class Input {
    /** Reads the whole messages in the array, and returns where they end. */
    interface Parser {
        int parse(byte[] bytes, int end);
    }

    private static final int MAX_BYTES = 2 << 20;
    private static final byte[] NOTHING = {};

    private static final FastThreadLocal<byte[]> SHARED = new FastThreadLocal<>() {
        @Override
        protected byte[] initialValue() {
            return new byte[MAX_BYTES];
        }
    };

    private byte[] rest = NOTHING;

    void read(ByteBuf piece, Parser parser) {
        byte[] bytes = SHARED.get();
        int end = rest.length + piece.readableBytes();
        if (end > MAX_BYTES) {
            throw new IllegalStateException("the server sent a message of more than " + MAX_BYTES + " bytes");
        }
        System.arraycopy(rest, 0, bytes, 0, rest.length);
        piece.readBytes(bytes, rest.length, piece.readableBytes());
        int parsed = parser.parse(bytes, end);
        rest = parsed == end ? NOTHING : Arrays.copyOfRange(bytes, parsed, end);
    }
}
