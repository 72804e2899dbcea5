package dev.patchbay.internal.broker.memory;

import dev.patchbay.internal.broker.History;
import java.util.ArrayList;
import java.util.Iterator;

/** Entries in the order of their offsets, which leave at the old end and can be searched. Its owner does the locking. */
final class OffsetQueue {
    private final ArrayList<History.Entry> slots = new ArrayList<>(1);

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
            if (slots.get(middle).offset() <= offset) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return slots.listIterator(low);
    }
}
