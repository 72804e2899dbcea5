/** The named bounds, and the words of their refusals. */
@NullMarked
package dev.patchbay.internal.limits;

import org.jspecify.annotations.NullMarked;
