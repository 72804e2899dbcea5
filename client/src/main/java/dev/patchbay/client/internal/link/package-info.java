/** The seam between a connection and its dialect. Not public API. */
@NullMarked
package dev.patchbay.client.internal.link;

import org.jspecify.annotations.NullMarked;
