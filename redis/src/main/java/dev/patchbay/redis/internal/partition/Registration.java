package dev.patchbay.redis.internal.partition;

import dev.patchbay.internal.model.Ids;

/** One life of a node in a partition. A node that Redis has lost track of begins another, under a new id. */
final class Registration {
    final String node = Ids.next();
    String epoch = "";

    /** The number of the last batch that Redis has run. Owned by the writer. */
    long batch;

    /** The last inbox entry that has been handled, and the bytes up to it. Written by the reader. */
    volatile long position;

    volatile long consumed;
}
