/** One node's writer and reader for one hash slot. */
@NullMarked
package dev.patchbay.redis.internal.partition;

import org.jspecify.annotations.NullMarked;
