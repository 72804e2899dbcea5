package dev.patchbay.redis.internal.partition;

/** One life of a node in a partition. A node that Redis has lost track of begins another, under a new id. */
final class Registration {
    final String node;
    final String epoch;

    /** The number of the last batch that Redis has run, and how many nodes it had evicted by then. The writer's. */
    long batch;

    long burials;

    /** The last inbox entry that has been handled, and the bytes up to it. Written by the reader. */
    volatile long position;

    volatile long consumed;

    /** That entry's stamp, which the next one must name. The reader's. */
    byte[] writtenAt = {};

    /** False until Redis has the routes of the clients from before. Nothing is read, and nothing else sent, meanwhile. */
    volatile boolean hearing;

    /** Whether the inbox has lost an entry. */
    volatile boolean broken;

    Registration(String node, String epoch, long burials) {
        this.node = node;
        this.epoch = epoch;
        this.burials = burials;
    }
}
