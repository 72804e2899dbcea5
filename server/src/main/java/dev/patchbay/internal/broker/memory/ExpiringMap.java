package dev.patchbay.internal.broker.memory;

import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.loop.Clock;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A map whose entries expire, bounded in bytes by {@link Limit#STORED_BYTES}. Its owner does the locking. */
final class ExpiringMap<V> {
    /** Roughly what an entry costs beside its key and value. */
    private static final int ENTRY_BYTES = 256;

    /** Larger entries may fill only three quarters, so that a few of them do not keep out all the small ones. */
    private static final int SMALL_BYTES = 4096;

    private record Entry<V>(String key, V value, long weight, long expiry) {}

    private final Clock clock;
    private final LimitSettings limits;
    private final Map<String, Entry<V>> byKey = new HashMap<>();
    private final TreeSet<Entry<V>> byExpiry =
            new TreeSet<>(Comparator.<Entry<V>>comparingLong(Entry::expiry).thenComparing(Entry::key));
    private long bytes;

    ExpiringMap(Clock clock, LimitSettings limits) {
        this.clock = clock;
        this.limits = limits;
    }

    @Nullable
    V get(String key) {
        expire();
        Entry<V> entry = byKey.get(key);
        return entry == null ? null : entry.value;
    }

    /** Throws a {@link Refusal} if the value does not fit, and then leaves the old one. */
    void put(String key, V value, int size, Duration lifetime) {
        expire();
        Entry<V> entry =
                new Entry<>(key, value, (long) ENTRY_BYTES + key.length() + size, clock.millis() + lifetime.toMillis());
        Entry<V> old = byKey.get(key);
        long limit = limits.get(Limit.STORED_BYTES);
        long growth = entry.weight - (old == null ? 0 : old.weight);
        if (growth > 0 && bytes + growth > (entry.weight <= SMALL_BYTES ? limit : limit / 4 * 3)) {
            throw limits.exceeded(Limit.STORED_BYTES);
        }
        drop(old);
        byKey.put(key, entry);
        byExpiry.add(entry);
        bytes += entry.weight;
    }

    @Nullable
    V remove(String key) {
        V value = get(key);
        drop(byKey.get(key));
        return value;
    }

    void expire() {
        long now = clock.millis();
        while (!byExpiry.isEmpty() && byExpiry.first().expiry <= now) {
            drop(byExpiry.first());
        }
    }

    private void drop(@Nullable Entry<V> entry) {
        if (entry != null) {
            byKey.remove(entry.key);
            byExpiry.remove(entry);
            bytes -= entry.weight;
        }
    }
}
