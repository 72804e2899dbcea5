package dev.patchbay.client;

import org.jspecify.annotations.Nullable;

/**
 * A step in a connection's life.
 *
 * @param attempt the attempts to reconnect since it was last open, the one that is due included
 * @param cause what failed, or null if nothing did
 */
public record StatusChange(
        Status status, int attempt, @Nullable ClientException cause) {}
