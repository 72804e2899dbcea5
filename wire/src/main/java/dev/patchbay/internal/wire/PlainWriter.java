package dev.patchbay.internal.wire;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The other direction of {@link PlainReader}: strings, whole numbers, booleans, and the JDK's usual maps and lists of them. */
final class PlainWriter {
    private static final int EXPECTED_BYTES = 128;

    /** Also what ends a cycle, which is Jackson's to report. */
    private static final int MAX_DEPTH = 16;

    /** Exact classes, because an application's subclass may have annotations. */
    private static final Set<Class<?>> MAPS = Set.copyOf(List.of(
            LinkedHashMap.class,
            HashMap.class,
            Map.of().getClass(),
            Map.of(0, 0).getClass()));

    private static final Set<Class<?>> LISTS =
            Set.copyOf(List.of(ArrayList.class, List.of().getClass(), List.of(0).getClass()));

    private PlainWriter() {}

    /** Null if anything else is in the value. */
    static @Nullable Json write(Object value) {
        ByteWriter out = new ByteWriter(value instanceof String text ? text.length() + 2 : EXPECTED_BYTES);
        return write(value, out, MAX_DEPTH) ? out.toJson(List.of()) : null;
    }

    private static boolean write(@Nullable Object value, ByteWriter out, int depth) {
        if (value instanceof String text) {
            out.quoted(text);
        } else if (value instanceof Integer || value instanceof Long) {
            out.number(((Number) value).longValue());
        } else if (value == null
                || value instanceof Boolean
                || (value instanceof Double real && Double.isFinite(real))) {
            out.ascii(String.valueOf(value));
        } else if (MAPS.contains(value.getClass())) {
            return depth > 0 && writeObject((Map<?, ?>) value, out, depth - 1);
        } else {
            return LISTS.contains(value.getClass()) && depth > 0 && writeArray((List<?>) value, out, depth - 1);
        }
        return true;
    }

    private static boolean writeObject(Map<?, ?> members, ByteWriter out, int depth) {
        int start = out.put('{').size();
        for (Map.Entry<?, ?> member : members.entrySet()) {
            if (out.size() > start) {
                out.put(',');
            }
            if (!(member.getKey() instanceof String key)
                    || !write(member.getValue(), out.quoted(key).put(':'), depth)) {
                return false;
            }
        }
        out.put('}');
        return true;
    }

    private static boolean writeArray(List<?> elements, ByteWriter out, int depth) {
        int start = out.put('[').size();
        for (Object element : elements) {
            if (out.size() > start) {
                out.put(',');
            }
            if (!write(element, out, depth)) {
                return false;
            }
        }
        out.put(']');
        return true;
    }
}
