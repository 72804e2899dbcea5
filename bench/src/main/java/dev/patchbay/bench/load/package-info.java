/** Clients of every dialect, and the traffic that they make. One event loop owns all of it, unless a method says otherwise. */
@NullMarked
package dev.patchbay.bench.load;

import org.jspecify.annotations.NullMarked;
