package dev.patchbay.internal.transport.netty;

import dev.patchbay.internal.config.AppSettings;
import dev.patchbay.internal.config.http.AddressRange;
import dev.patchbay.internal.limits.AddressCounts;
import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.limits.Unproven;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The sockets that have no whole request: new ones, those in the middle of one, and those between two. They count against
 * the limits on connections and memory, and the one that has waited longest gives way to a newer. Thread-safe.
 */
final class WaitingSockets {
    /** Roughly what a channel with its HTTP codec takes of the heap. */
    private static final int CHANNEL_BYTES = 4096;

    private final Unproven<HttpConnection> sockets = new Unproven<>();
    private final LimitSettings limits;
    private final List<AddressRange> proxies;

    WaitingSockets(AppSettings settings) {
        this.limits = settings.limits();
        this.proxies = settings.http().trustedProxies();
    }

    /** Puts a socket last in line. */
    void add(HttpConnection socket) {
        String address = AddressCounts.keyIfCounted(socket.address(), limits);
        // Who is behind a proxy is known only from a whole head.
        if (address != null && proxies.stream().anyMatch(proxy -> proxy.contains(socket.address()))) {
            address = null;
        }
        sockets.add(socket, address);
        if (address != null) {
            keepWithin(
                    AddressCounts.requestsFor(limits, Limit.CONNECTIONS_PER_ADDRESS),
                    address,
                    Limit.CONNECTIONS_PER_ADDRESS);
        }
        long byCount = AddressCounts.requestsFor(limits, Limit.CONNECTIONS);
        // After an outage a whole crowd connects before any has sent its request, and needs what is not in use yet.
        long unused = limits.memoryBytes() - limits.memory().used();
        long room = Math.max(limits.memoryBytes() / 4, unused / 4 * 3);
        long byMemory = 16 + room / (CHANNEL_BYTES + limits.memory().socketBytes());
        keepWithin(Math.min(byCount, byMemory), null, byCount < byMemory ? Limit.CONNECTIONS : Limit.MEMORY_BYTES);
    }

    void remove(HttpConnection socket) {
        sockets.remove(socket);
    }

    private void keepWithin(long most, @Nullable String address, Limit limit) {
        HttpConnection oldest = sockets.takeOldestAbove(most, address);
        while (oldest != null) {
            oldest.giveWay(limit);
            oldest = sockets.takeOldestAbove(most, address);
        }
    }
}
