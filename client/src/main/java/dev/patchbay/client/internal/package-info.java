/** The connection, and the layers on it. Not public API. */
@NullMarked
package dev.patchbay.client.internal;

import org.jspecify.annotations.NullMarked;
