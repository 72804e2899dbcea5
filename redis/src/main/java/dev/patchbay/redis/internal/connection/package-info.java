/** Where Redis is, and connections to it that are opened again when they fail. */
@NullMarked
package dev.patchbay.redis.internal.connection;

import org.jspecify.annotations.NullMarked;
