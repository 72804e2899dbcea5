package dev.patchbay.internal.admission;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/** The latest bans that this node has heard of. It is apart from the store, so no client can fill it. Thread-safe. */
final class BanList {
    private final int capacity;

    /** Oldest first. */
    private final Map<String, Long> times = new LinkedHashMap<>();

    private long forgottenUpTo = -1;

    BanList(int capacity) {
        this.capacity = capacity;
    }

    synchronized void add(String userId, long time) {
        Long before = times.remove(userId);
        times.put(userId, before == null ? time : Math.max(before, time));
        if (times.size() > capacity) {
            Iterator<Long> oldest = times.values().iterator();
            forgottenUpTo = Math.max(forgottenUpTo, oldest.next());
            oldest.remove();
        }
    }

    /** The time of the user's last ban, or -1. */
    synchronized long timeOf(String userId) {
        return times.getOrDefault(userId, -1L);
    }

    /** The time of the latest ban that had to make room, or -1. What is older than that may be anyone's. */
    synchronized long forgottenUpTo() {
        return forgottenUpTo;
    }
}
