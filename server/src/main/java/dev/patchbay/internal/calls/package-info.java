/** Runs the application's handlers and hooks for one caller, in order, and answers it. */
@NullMarked
package dev.patchbay.internal.calls;

import org.jspecify.annotations.NullMarked;
