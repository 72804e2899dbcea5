/** The pub/sub protocol of {@code @socket.io/redis-adapter} 8 and {@code @socket.io/redis-emitter}. */
@NullMarked
package dev.patchbay.redis.internal.bridge;

import org.jspecify.annotations.NullMarked;
