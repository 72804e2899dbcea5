package dev.patchbay.internal.broker;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The entries that were replayed last. An event keeps its frames, so clients that catch up side by side share one
 * encoding, and the history itself holds none. Thread-safe.
 */
public final class ReplayCache {
    /** Of payloads. Each format that is being replayed holds as much again. */
    private static final long MAX_BYTES = 4 << 20;

    /** Roughly what an entry costs beside its payload and its target. */
    private static final int ENTRY_BYTES = 384;

    private record Key(String namespace, long offset) {}

    private final Map<Key, History.Entry> leastUsedFirst = new LinkedHashMap<>(16, 0.75f, true);
    private long bytes;
    private boolean used;

    public synchronized History.@Nullable Entry find(String namespace, long offset) {
        used = true;
        return leastUsedFirst.get(new Key(namespace, offset));
    }

    /** The shared form of a kept entry, whose event has its offset. */
    public synchronized History.Entry share(String namespace, History.Entry kept) {
        History.Entry shared = find(namespace, kept.offset());
        if (shared != null) {
            return shared;
        }
        shared = new History.Entry(kept.offset(), kept.target(), kept.action().at(kept.offset()));
        bytes += weight(shared);
        Iterator<History.Entry> oldest = leastUsedFirst.values().iterator();
        while (bytes > MAX_BYTES && oldest.hasNext()) {
            bytes -= weight(oldest.next());
            oldest.remove();
        }
        leastUsedFirst.put(new Key(namespace, kept.offset()), shared);
        return shared;
    }

    /** Frees everything, unless it has been used since the last call. */
    public synchronized void expire() {
        if (!used) {
            leastUsedFirst.clear();
            bytes = 0;
        }
        used = false;
    }

    private static int weight(History.Entry entry) {
        return ENTRY_BYTES + entry.action().size() + entry.target().size();
    }
}
