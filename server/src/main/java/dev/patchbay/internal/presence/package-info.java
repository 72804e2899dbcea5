/** Tells a room's members who else is there. */
@NullMarked
package dev.patchbay.internal.presence;

import org.jspecify.annotations.NullMarked;
