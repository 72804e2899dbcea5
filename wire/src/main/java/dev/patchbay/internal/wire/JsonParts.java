package dev.patchbay.internal.wire;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * A value taken apart for storing: its text, with {@code null} in place of each binary part, and those parts by the
 * index at which their {@code null} begins.
 */
@SuppressWarnings("ArrayRecordComponent") // Handed over, never compared.
public record JsonParts(byte[] text, NavigableMap<Integer, byte[]> binaries) {
    public static JsonParts of(Json value) {
        ByteWriter text = new ByteWriter(value.textSize());
        NavigableMap<Integer, byte[]> binaries = new TreeMap<>();
        value.writeTo(text, data -> {
            binaries.put(text.size(), data);
            text.ascii("null");
        });
        return new JsonParts(text.toByteArray(), binaries);
    }

    /** The value again. The parts are not checked, so they must have come from {@link #of}. */
    public Json toJson() {
        List<Json.Binary> placed = new ArrayList<>();
        binaries.forEach((start, data) -> placed.add(new Json.Binary(start, start + Json.NULL.textSize(), data)));
        return new Json(text, 0, text.length, placed);
    }
}
