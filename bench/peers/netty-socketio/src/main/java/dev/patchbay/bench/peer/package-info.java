/** A peer for the benchmark. */
@NullMarked
package dev.patchbay.bench.peer;

import org.jspecify.annotations.NullMarked;
