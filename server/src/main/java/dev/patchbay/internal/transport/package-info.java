/** The seam between the dialects and whatever carries their bytes. Nothing above it knows Netty. */
@NullMarked
package dev.patchbay.internal.transport;

import org.jspecify.annotations.NullMarked;
