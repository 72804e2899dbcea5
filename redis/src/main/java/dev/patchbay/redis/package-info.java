/** A Patchbay cluster on Redis. Start at {@link dev.patchbay.redis.Redis#at}. */
@NullMarked
package dev.patchbay.redis;

import org.jspecify.annotations.NullMarked;
