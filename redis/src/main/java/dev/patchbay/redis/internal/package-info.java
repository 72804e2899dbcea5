/** The Redis broker. Not public API. {@code docs/redis-format.md} describes what it stores. */
@NullMarked
package dev.patchbay.redis.internal;

import org.jspecify.annotations.NullMarked;
