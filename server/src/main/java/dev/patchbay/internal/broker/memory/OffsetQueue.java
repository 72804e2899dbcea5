package dev.patchbay.internal.broker.memory;

import static java.util.Objects.requireNonNull;

import dev.patchbay.internal.broker.History;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Entries in the order of their offsets, which leave at the old end and can be searched. Its owner does the locking. */
final class OffsetQueue {
    private final ArrayList<History.@Nullable Entry> slots = new ArrayList<>(1);

    /** The slots before this one are empty. They are given back once they are half of all. */
    private int first;

    void add(History.Entry entry) {
        slots.add(entry);
    }

    /** Returns whether any are left. */
    boolean removeOldest() {
        slots.set(first++, null);
        if (2 * first >= slots.size()) {
            slots.subList(0, first).clear();
            slots.trimToSize();
            first = 0;
        }
        return !slots.isEmpty();
    }

    /** The entries after an offset, as a view that the next change ends. */
    Iterator<History.Entry> after(long offset) {
        int low = first;
        int high = slots.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (at(middle).offset() <= offset) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return IntStream.range(low, slots.size()).mapToObj(this::at).iterator();
    }

    private History.Entry at(int slot) {
        return requireNonNull(slots.get(slot));
    }
}
