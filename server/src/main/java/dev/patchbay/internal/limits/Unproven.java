package dev.patchbay.internal.limits;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Sockets or handshakes that have asked for nothing yet, oldest first. They are the first to go when a newcomer needs
 * room, so that opening them keeps nobody out. Whoever adds them bounds their number. Thread-safe.
 */
public final class Unproven<T> {
    private static final String NO_ADDRESS = "";

    private final Map<T, String> all = new LinkedHashMap<>();
    private final Map<String, Set<T>> byAddress = new HashMap<>();

    /** Puts one last in line. The address is null where addresses are not counted. */
    public synchronized void add(T waiting, @Nullable String address) {
        remove(waiting);
        all.put(waiting, address == null ? NO_ADDRESS : address);
        if (address != null) {
            byAddress.computeIfAbsent(address, any -> new LinkedHashSet<>()).add(waiting);
        }
    }

    public synchronized void remove(T waiting) {
        String address = all.remove(waiting);
        if (address != null) {
            byAddress.computeIfPresent(
                    address, (same, those) -> those.remove(waiting) && those.isEmpty() ? null : those);
        }
    }

    /** Takes out the oldest, of one address or with null of all, if there are more than so many. */
    public synchronized @Nullable T takeOldestAbove(long most, @Nullable String address) {
        Set<T> those = address == null ? all.keySet() : byAddress.getOrDefault(address, Set.of());
        if (those.size() <= most) {
            return null;
        }
        T oldest = those.iterator().next();
        remove(oldest);
        return oldest;
    }
}
