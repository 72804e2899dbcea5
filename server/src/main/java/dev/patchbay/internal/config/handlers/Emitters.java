package dev.patchbay.internal.config.handlers;

import dev.patchbay.Client;
import java.util.function.Function;

/**
 * A type through which other namespaces emit in this one, and how to make it for a client.
 *
 * @param namespace its declared name or pattern
 */
public record Emitters(String namespace, Function<Client, ?> factory) {}
