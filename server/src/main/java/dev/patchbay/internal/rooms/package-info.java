/** Who is in which room, on one loop. */
@NullMarked
package dev.patchbay.internal.rooms;

import org.jspecify.annotations.NullMarked;
