/** Turns exceptions into what a caller is told, and into log entries that hold no secret. */
@NullMarked
package dev.patchbay.internal.errors;

import org.jspecify.annotations.NullMarked;
