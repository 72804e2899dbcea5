/** Threads and time. */
@NullMarked
package dev.patchbay.internal.loop;

import org.jspecify.annotations.NullMarked;
