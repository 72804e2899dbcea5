/** The model's values as Redis keeps them. */
@NullMarked
package dev.patchbay.redis.internal.format;

import org.jspecify.annotations.NullMarked;
