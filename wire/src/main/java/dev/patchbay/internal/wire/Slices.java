package dev.patchbay.internal.wire;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;

/** The elements of a long array, kept as their places in its text. An object for each would be many times that text. */
final class Slices extends AbstractList<Json> implements RandomAccess {
    private final byte[] text;
    private final List<Json.Binary> binaries;

    /** Where each element begins. It ends before the comma and the spaces that come ahead of the next. */
    private int[] starts;

    private int size;
    private int lastEnd;

    Slices(byte[] text) {
        this(text, List.of(), new int[16], 0, 0);
    }

    private Slices(byte[] text, List<Json.Binary> binaries, int[] starts, int size, int lastEnd) {
        this.text = text;
        this.binaries = binaries;
        this.starts = starts;
        this.size = size;
        this.lastEnd = lastEnd;
    }

    /** These elements, each with those of the binaries that lie inside it. */
    Slices with(List<Json.Binary> inside) {
        return new Slices(text, inside, starts, size, lastEnd);
    }

    /** Only for the next element of the array. */
    @Override
    public boolean add(Json element) {
        if (size == starts.length) {
            starts = Arrays.copyOf(starts, size + size / 2);
        }
        starts[size++] = element.start;
        lastEnd = element.end;
        return true;
    }

    @Override
    public Json get(int index) {
        int start = starts[Objects.checkIndex(index, size)];
        int end = index == size - 1 ? lastEnd : starts[index + 1];
        while (text[end - 1] == ',' || (text[end - 1] >= 0 && text[end - 1] <= ' ')) {
            end--;
        }
        return new Json(text, start, end, binariesWithin(start, end));
    }

    @Override
    public int size() {
        return size;
    }

    private List<Json.Binary> binariesWithin(int start, int end) {
        int low = 0;
        int high = binaries.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (binaries.get(middle).start() < start) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        int last = low;
        while (last < binaries.size() && binaries.get(last).end() <= end) {
            last++;
        }
        return last == low ? List.of() : List.copyOf(binaries.subList(low, last));
    }
}
