package dev.patchbay.internal.admission;

import dev.patchbay.internal.limits.AddressCounts;
import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.limits.Unproven;
import dev.patchbay.internal.transport.RequestHead;
import java.net.InetAddress;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Counts the node's connections, in all, by dialect and by address. One counts against the limits until the work that it
 * left behind has ended. Thread-safe.
 */
public final class ConnectionCounts {
    /** A handshake that has not become a client, and can be closed from any thread to make room. */
    public interface Handshake {
        void giveWay(Limit limit);
    }

    private final LimitSettings limits;
    private final AddressCounts counted;
    private final Map<String, AtomicInteger> byDialect = new ConcurrentHashMap<>();
    private final Unproven<Handshake> handshakes = new Unproven<>();

    public ConnectionCounts(LimitSettings limits) {
        this.limits = limits;
        this.counted = new AddressCounts(limits);
    }

    public int all() {
        return counted.all();
    }

    /** The live count of a dialect's open connections. */
    public AtomicInteger of(String dialect) {
        return byDialect.computeIfAbsent(dialect, name -> new AtomicInteger());
    }

    /** Throws a {@link Refusal} if there is no room for another connection, and no handshake to give way to it. */
    public void check(RequestHead head) {
        InetAddress address = head.remoteAddress();
        if (counted.of(address) >= limits.get(Limit.CONNECTIONS_PER_ADDRESS)) {
            makeRoom(Limit.CONNECTIONS_PER_ADDRESS, AddressCounts.keyOf(address));
        } else if (counted.all() >= limits.get(Limit.CONNECTIONS)) {
            makeRoom(Limit.CONNECTIONS, null);
        } else if (!limits.memory().hasRoomForConnection()) {
            makeRoom(Limit.MEMORY_BYTES, null);
        }
    }

    public void count(RequestHead head, int change) {
        counted.add(head.remoteAddress(), change);
    }

    public void addHandshake(Handshake handshake, RequestHead head) {
        handshakes.add(handshake, AddressCounts.keyIfCounted(head.remoteAddress(), limits));
    }

    public void removeHandshake(Handshake handshake) {
        handshakes.remove(handshake);
    }

    private void makeRoom(Limit limit, @Nullable String address) {
        Handshake oldest = handshakes.takeOldestAbove(0, address);
        if (oldest == null) {
            throw limits.exceeded(limit);
        }
        oldest.giveWay(limit);
    }
}
