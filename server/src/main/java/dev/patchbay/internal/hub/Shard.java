package dev.patchbay.internal.hub;

import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.rooms.LoopRooms;
import java.util.HashSet;
import java.util.Set;

/** One loop's part of the hub. Owned by that loop. */
public final class Shard {
    final Loop loop;
    /** The open ones, and those that have left work behind. */
    final Set<Connection> connections = new HashSet<>();

    final LoopRooms<Membership> rooms = new LoopRooms<>();

    Shard(Loop loop) {
        this.loop = loop;
    }
}
