package dev.patchbay.internal.limits;

/** The slowest that a transfer may be and still count as making progress, as the time that its bytes have earned. */
public final class FairPace {
    /** Linux lets a socket's send buffer grow to this, and says nothing while a slow reader works through it. */
    private static final int KERNEL_BYTES = 4 << 20;

    private static final int MAX_HEARTBEAT_MILLIS = 120_000;

    private FairPace() {}

    /** A kilobyte a second. */
    public static long toUpload(long bytes) {
        return bytes;
    }

    /** Four kilobytes a second, for as much as may lie unseen on the way. */
    public static long toDownload(long bytes) {
        return Math.min(bytes, KERNEL_BYTES) / 4;
    }

    /** Eight kilobytes a second, and not for long, because a dead link is noticed that much later. */
    public static long toReachHeartbeat(long bytesAhead, long millisHad) {
        return Math.max(0, Math.min(bytesAhead / 8 - millisHad, MAX_HEARTBEAT_MILLIS));
    }
}
