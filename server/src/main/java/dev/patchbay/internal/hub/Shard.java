package dev.patchbay.internal.hub;

import dev.patchbay.internal.loop.Loop;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** One loop's part of the hub. Owned by that loop. */
final class Shard {
    final Loop loop;
    final Set<Connection> connections = new HashSet<>();

    /** Only the namespaces that have a client on this loop. */
    final Map<String, Rooms> namespaces = new HashMap<>();

    /** The calls and hooks that have left the loop and are not finished. */
    int busy;

    /** The inline call that is running now, and the loop's thread, for the watchdog. */
    final AtomicReference<@Nullable RunningCall> inline = new AtomicReference<>();

    volatile @Nullable Thread thread;

    Shard(Loop loop) {
        this.loop = loop;
        loop.execute(() -> thread = Thread.currentThread());
    }
}
