package dev.patchbay.internal.wire;

import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;

/**
 * permessage-deflate (RFC 7692) with no context kept between messages. That compresses a little less, but a connection
 * holds no compressor, and a broadcast is compressed once for all.
 */
public final class MessageDeflate {
    /** The answer to an offer that {@link #accepts}. */
    public static final String AGREEMENT = "permessage-deflate; server_no_context_takeover; client_no_context_takeover";

    /** What ends every flushed block, and is left off on the wire. */
    private static final byte[] TAIL = {0, 0, -1, -1};

    private static final Pattern ACCEPTABLE = Pattern.compile("permessage-deflate(;("
            + "server_no_context_takeover|client_no_context_takeover|client_max_window_bits(=\"?\\d{1,2}\"?)?)){0,3}");

    /** Only event loops compress, so these are few. */
    private static final ThreadLocal<Deflater> DEFLATER =
            ThreadLocal.withInitial(() -> new Deflater(Deflater.BEST_SPEED, true));

    private static final ThreadLocal<Inflater> INFLATER = ThreadLocal.withInitial(() -> new Inflater(true));

    private MessageDeflate() {}

    /** Whether a client's extensions hold an offer that can be taken. The JDK cannot narrow its window. */
    public static boolean accepts(String extensions) {
        return Stream.of(extensions.replaceAll("\\s", "").split(",", -1)).anyMatch(ACCEPTABLE.asMatchPredicate());
    }

    static ByteWriter deflate(byte[] bytes, int from, int to) {
        Deflater deflater = DEFLATER.get();
        deflater.reset();
        deflater.setInput(bytes, from, to - from);
        // Data that does not compress grows by five bytes a block, so this is always enough.
        byte[] out = new byte[to - from + (to - from) / 1000 + 64];
        int size = deflater.deflate(out, 0, out.length, Deflater.SYNC_FLUSH);
        return new ByteWriter(size).put(out, 0, size - TAIL.length);
    }

    /** Stops as soon as the result passes the limit, however far the rest would expand. */
    static byte[] inflate(byte[] payload, int maxBytes) {
        Inflater inflater = INFLATER.get();
        inflater.reset();
        inflater.setInput(new ByteWriter(payload.length + TAIL.length)
                .put(payload)
                .put(TAIL)
                .toByteArray());
        ByteWriter out = new ByteWriter(payload.length);
        byte[] piece = new byte[4096];
        try {
            for (int count = inflater.inflate(piece); count > 0; count = inflater.inflate(piece)) {
                if (count > maxBytes - out.size()) {
                    throw new WireException(WireException.Fault.TOO_LARGE, "a message is too large");
                }
                out.put(piece, 0, count);
            }
        } catch (DataFormatException broken) {
            throw new WireException("a compressed message is not valid deflate data");
        }
        return out.toByteArray();
    }
}
