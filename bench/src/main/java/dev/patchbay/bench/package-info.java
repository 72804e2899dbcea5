/** Starts servers, puts load on them and reports what they cost. Linux only. */
@NullMarked
package dev.patchbay.bench;

import org.jspecify.annotations.NullMarked;
