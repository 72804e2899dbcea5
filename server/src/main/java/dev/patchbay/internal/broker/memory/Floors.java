package dev.patchbay.internal.broker.memory;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * For each key, an offset after which a journal has dropped nothing under it. It is exact for the keys that lost
 * something lately, and errs upwards for the others. Its owner does the locking.
 */
final class Floors<K> {
    private static final int MAX_KEYS = 10_000;

    private record Floor(long offset, long time) {}

    private final Map<K, Floor> lowestFirst = new LinkedHashMap<>();
    private long ofTheRest;

    long of(K key) {
        Floor floor = lowestFirst.get(key);
        return floor == null ? ofTheRest : floor.offset;
    }

    /** Offsets only rise from one call to the next. */
    void raise(K key, long offset, long now) {
        lowestFirst.remove(key);
        lowestFirst.put(key, new Floor(offset, now));
        forgetBefore(Long.MIN_VALUE);
    }

    void forgetBefore(long time) {
        Iterator<Floor> floors = lowestFirst.values().iterator();
        while (floors.hasNext()) {
            Floor lowest = floors.next();
            if (lowestFirst.size() <= MAX_KEYS && lowest.time >= time) {
                return;
            }
            ofTheRest = lowest.offset;
            floors.remove();
        }
    }
}
