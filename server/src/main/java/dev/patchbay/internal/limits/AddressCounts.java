package dev.patchbay.internal.limits;

import java.net.InetAddress;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Counts things in all and, if the application limits that, by the address that they came from. Thread-safe. */
public final class AddressCounts {
    private final LimitSettings limits;
    private final AtomicInteger all = new AtomicInteger();
    private final Map<String, Integer> byAddress = new ConcurrentHashMap<>();

    public AddressCounts(LimitSettings limits) {
        this.limits = limits;
    }

    /** An IPv6 user has a whole /64 to choose from, so that counts as one address. */
    public static String keyOf(InetAddress address) {
        byte[] bytes = address.getAddress();
        return HexFormat.of().formatHex(bytes, 0, Math.min(bytes.length, Long.BYTES));
    }

    /** Null if addresses are not counted. */
    public static @Nullable String keyIfCounted(InetAddress address, LimitSettings limits) {
        return limits.get(Limit.CONNECTIONS_PER_ADDRESS) < Integer.MAX_VALUE ? keyOf(address) : null;
    }

    /**
     * How many sockets or requests go with a limit on connections. Long polling takes two a connection, and a page loads
     * several things at once.
     */
    public static long requestsFor(LimitSettings limits, Limit connections) {
        return 2L * limits.get(connections) + 16;
    }

    public int all() {
        return all.get();
    }

    public int of(InetAddress address) {
        String key = keyIfCounted(address, limits);
        return key == null ? 0 : byAddress.getOrDefault(key, 0);
    }

    public void add(InetAddress address, int change) {
        all.addAndGet(change);
        String key = keyIfCounted(address, limits);
        if (key != null) {
            byAddress.merge(key, change, (count, more) -> count + more == 0 ? null : count + more);
        }
    }
}
