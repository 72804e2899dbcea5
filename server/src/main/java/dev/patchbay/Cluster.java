package dev.patchbay;

/** What joins several servers into one. {@code Redis.at(url)} of {@code patchbay-redis} gives one; do not implement it. */
public interface Cluster {}
