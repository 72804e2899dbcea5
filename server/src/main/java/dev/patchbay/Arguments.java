package dev.patchbay;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The values of an event or an answer. As a reply, or as the only argument of an emit, they are sent one by one. */
public interface Arguments {
    /** Several values for one reply. A dialect that has room for only one sends them as an array. */
    static Spread of(@Nullable Object... values) {
        return new Spread(Collections.unmodifiableList(Arrays.asList(values.clone())));
    }

    /** How many values there are. */
    int size();

    /** A value, or JSON's null if there are not that many. */
    Payload get(int index);

    /** Values of your own, to be sent one by one. */
    record Spread(List<@Nullable Object> values) {}
}
