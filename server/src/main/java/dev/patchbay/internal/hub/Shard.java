package dev.patchbay.internal.hub;

import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.rooms.LoopRooms;
import java.util.HashSet;
import java.util.Set;

/** One loop's part of the hub. Owned by that loop. */
public final class Shard {
    final Loop loop;
    final Set<Connection> connections = new HashSet<>();
    final LoopRooms<Membership> rooms = new LoopRooms<>();

    /** The calls and hooks that have left the loop and are not finished. */
    int busy;

    Shard(Loop loop) {
        this.loop = loop;
    }
}
