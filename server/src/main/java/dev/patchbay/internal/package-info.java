/** Wires the parts into a server. Nothing in this package or below it is public API. */
@NullMarked
package dev.patchbay.internal;

import org.jspecify.annotations.NullMarked;
