package dev.patchbay.internal.hub;

import dev.patchbay.internal.transport.RequestHead;
import dev.patchbay.internal.wire.Json;

/**
 * What a dialect knows about a client that wants to join.
 *
 * @param auth an object, which the client keeps for life: it must not be a slice of a larger message
 */
public record Credentials(RequestHead head, Json auth) {}
