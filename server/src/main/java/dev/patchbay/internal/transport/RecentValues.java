package dev.patchbay.internal.transport;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** Lets connections share one copy of an immutable value that many of them have. It forgets freely. Thread-safe. */
final class RecentValues<T> {
    private static final int SLOTS = 256;

    private final AtomicReferenceArray<@Nullable T> slots = new AtomicReferenceArray<>(SLOTS);

    /** An equal value that was seen lately, or else this one. */
    T share(T value) {
        int slot = value.hashCode() & (SLOTS - 1);
        T seen = slots.get(slot);
        if (seen != null && seen.equals(value)) {
            return seen;
        }
        slots.lazySet(slot, value);
        return value;
    }
}
