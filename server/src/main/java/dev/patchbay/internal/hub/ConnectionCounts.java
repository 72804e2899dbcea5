package dev.patchbay.internal.hub;

import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.transport.RequestHead;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** Counts the node's connections, in all, by dialect and by address. Thread-safe. */
public final class ConnectionCounts {
    private final LimitSettings limits;
    private final AtomicInteger all = new AtomicInteger();
    private final Map<String, AtomicInteger> byDialect = new ConcurrentHashMap<>();
    private final Map<String, Integer> byAddress = new ConcurrentHashMap<>();

    ConnectionCounts(LimitSettings limits) {
        this.limits = limits;
    }

    public int all() {
        return all.get();
    }

    /** The live count for a dialect. */
    public AtomicInteger of(String dialect) {
        return byDialect.computeIfAbsent(dialect, name -> new AtomicInteger());
    }

    void check(RequestHead head) {
        if (all.get() >= limits.get(Limit.CONNECTIONS)) {
            throw limits.exceeded(Limit.CONNECTIONS);
        }
        if (countsAddresses()
                && byAddress.getOrDefault(addressOf(head), 0) >= limits.get(Limit.CONNECTIONS_PER_ADDRESS)) {
            throw limits.exceeded(Limit.CONNECTIONS_PER_ADDRESS);
        }
    }

    void count(String dialect, RequestHead head, int change) {
        all.addAndGet(change);
        of(dialect).addAndGet(change);
        if (countsAddresses()) {
            byAddress.merge(addressOf(head), change, (count, more) -> count + more == 0 ? null : count + more);
        }
    }

    /** An IPv6 user has a whole /64 to choose from, so that counts as one address. */
    static String addressOf(RequestHead head) {
        byte[] address = head.remoteAddress().getAddress();
        return HexFormat.of().formatHex(address, 0, Math.min(address.length, Long.BYTES));
    }

    private boolean countsAddresses() {
        return limits.get(Limit.CONNECTIONS_PER_ADDRESS) < Integer.MAX_VALUE;
    }
}
