/** Metrics, on Micrometer. Nothing outside this package may call that optional library. */
@NullMarked
package dev.patchbay.internal.metrics;

import org.jspecify.annotations.NullMarked;
