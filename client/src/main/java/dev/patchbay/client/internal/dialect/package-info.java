/** The five dialects, and what carries them. Not public API. */
@NullMarked
package dev.patchbay.client.internal.dialect;

import org.jspecify.annotations.NullMarked;
