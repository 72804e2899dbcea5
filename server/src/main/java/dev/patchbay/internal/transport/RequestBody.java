package dev.patchbay.internal.transport;

import dev.patchbay.internal.limits.FairPace;
import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.limits.LimitSettings;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * Gathers a request's body in the pieces in which it comes, so that it holds no more than has come and no large array
 * until it is whole. It must keep a {@link FairPace}. For one thread at a time.
 */
public final class RequestBody {
    /** Roughly what a piece costs beside its bytes. */
    private static final int PIECE_BYTES = 32;

    private final List<byte[]> pieces = new ArrayList<>(1);
    private int size;

    /** The array now belongs to this. */
    public void add(byte[] piece) {
        if (piece.length > 0) {
            pieces.add(piece);
            size += piece.length;
        }
    }

    public int size() {
        return size;
    }

    public long footprint() {
        return size + (long) PIECE_BYTES * pieces.size();
    }

    public byte[] join() {
        if (pieces.size() == 1) {
            return pieces.get(0);
        }
        ByteBuffer whole = ByteBuffer.allocate(size);
        pieces.forEach(whole::put);
        return whole.array();
    }

    /** The deadline for the rest, once so many more bytes have come. Silence ends it within the handshake's time. */
    public static long extend(long deadline, int bytes, long now, LimitSettings limits) {
        return Math.min(deadline + FairPace.toUpload(bytes), now + limits.get(Limit.HANDSHAKE_MILLIS));
    }
}
