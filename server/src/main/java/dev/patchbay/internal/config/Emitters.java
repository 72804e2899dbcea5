package dev.patchbay.internal.config;

import dev.patchbay.Client;
import java.util.function.Function;

/** A type through which other namespaces emit in this one, and how to make it for a client. */
public record Emitters(NamespaceSettings namespace, Function<Client, ?> factory) {}
