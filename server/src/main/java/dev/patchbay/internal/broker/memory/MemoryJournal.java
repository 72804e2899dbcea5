package dev.patchbay.internal.broker.memory;

import dev.patchbay.internal.broker.History;
import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Scope;
import dev.patchbay.internal.model.Target;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One journal's actions, bounded in bytes and in age, and indexed by their keys. Its owner does the locking. */
final class MemoryJournal {
    /** Roughly what a kept action with one key costs beside its payload, and what each further key adds. */
    private static final int ENTRY_BYTES = 256;

    private static final int KEY_BYTES = 128;

    private record Kept(String namespace, History.Entry entry, long time, int weight) {}

    /** Events and changes are indexed apart, so that a claim need not step through the events. */
    private record Route(String namespace, String key, boolean ofChanges) {}

    /** The next entry under one key, and those after it. */
    private record Cursor(History.Entry next, Iterator<History.Entry> rest) {}

    private final Scope.Journal bounds;
    private final ArrayDeque<Kept> oldestFirst = new ArrayDeque<>();
    private final Map<Route, OffsetQueue> index = new HashMap<>();
    private final Floors<Route> routeFloors = new Floors<>();

    /** These stay exact when a busy neighbour has more keys than the routes' floors can tell apart. */
    private final Floors<String> namespaceFloors = new Floors<>();

    private long bytes;

    MemoryJournal(Scope.Journal bounds) {
        this.bounds = bounds;
    }

    void append(String namespace, History.Entry entry, long now) {
        Target target = entry.target();
        int furtherKeys = Math.max(0, target.keys().size() - 1);
        int weight = ENTRY_BYTES + KEY_BYTES * furtherKeys + entry.action().size() + target.size();
        Kept kept = new Kept(namespace, entry, now, weight);
        oldestFirst.add(kept);
        bytes += weight;
        forEachRoute(
                kept,
                route -> index.computeIfAbsent(route, any -> new OffsetQueue()).add(entry));
        trim(now);
    }

    void expire(long now) {
        trim(now);
        routeFloors.forgetBefore(now - bounds.keepMillis());
        namespaceFloors.forgetBefore(now - bounds.keepMillis());
    }

    /** Null if a change has been dropped. */
    History.@Nullable Missed missed(String namespace, List<String> keys, long after, long top) {
        long floor = 0;
        boolean anyEvent = false;
        for (String key : keys) {
            if (floorOf(new Route(namespace, key, true)) > after) {
                return null;
            }
            Route events = new Route(namespace, key, false);
            floor = Math.max(floor, floorOf(events));
            anyEvent = anyEvent || entries(events, after).hasNext();
        }
        Set<String> known = new HashSet<>(keys);
        Queue<String> unread = new ArrayDeque<>(known);
        NavigableMap<Long, History.Entry> changes = new TreeMap<>();

        while (!unread.isEmpty()) {
            entries(new Route(namespace, unread.remove(), true), after).forEachRemaining(change -> {
                changes.put(change.offset(), change);
                if (change.action() instanceof Action.Join join && known.add(join.room())) {
                    unread.add(join.room());
                }
            });
        }
        return new History.Missed(List.copyOf(changes.values()), floor, top, changes.isEmpty() && !anyEvent);
    }

    /** Null if an event has been dropped. */
    History.@Nullable Page page(String namespace, List<String> keys, long after, long through) {
        PriorityQueue<Cursor> cursors = new PriorityQueue<>(Comparator.comparingLong(cursor -> cursor.next.offset()));
        for (String key : keys) {
            Route route = new Route(namespace, key, false);
            if (floorOf(route) > after) {
                return null;
            }
            addNext(cursors, entries(route, after));
        }
        List<History.Entry> events = new ArrayList<>();
        long last = after;
        int size = 0;
        while (!cursors.isEmpty() && cursors.element().next.offset() <= through) {
            if (size >= History.PAGE_BYTES || events.size() == History.PAGE_EVENTS) {
                return new History.Page(events, last);
            }
            Cursor cursor = cursors.remove();
            // An event with several of the keys comes once for each.
            if (cursor.next.offset() > last) {
                last = cursor.next.offset();
                size += cursor.next.action().size();
                events.add(cursor.next);
            }
            addNext(cursors, cursor.rest);
        }
        return new History.Page(events, through);
    }

    private void trim(long now) {
        long oldest = now - bounds.keepMillis();
        while (!oldestFirst.isEmpty() && (bytes > bounds.maxBytes() || oldestFirst.getFirst().time < oldest)) {
            Kept dropped = oldestFirst.remove();
            long offset = dropped.entry.offset();
            bytes -= dropped.weight;
            namespaceFloors.raise(dropped.namespace, offset, now);
            forEachRoute(dropped, route -> {
                routeFloors.raise(route, offset, now);
                index.computeIfPresent(route, (same, entries) -> entries.removeOldest() ? entries : null);
            });
        }
    }

    private long floorOf(Route route) {
        return Math.min(namespaceFloors.of(route.namespace), routeFloors.of(route));
    }

    private Iterator<History.Entry> entries(Route route, long after) {
        OffsetQueue entries = index.get(route);
        return entries == null ? Collections.emptyIterator() : entries.after(after);
    }

    private static void addNext(Queue<Cursor> cursors, Iterator<History.Entry> entries) {
        if (entries.hasNext()) {
            cursors.add(new Cursor(entries.next(), entries));
        }
    }

    private static void forEachRoute(Kept kept, Consumer<Route> step) {
        boolean isChange = !(kept.entry.action() instanceof Action.Emit);
        for (String key : kept.entry.target().routes()) {
            step.accept(new Route(kept.namespace, key, isChange));
        }
    }
}
