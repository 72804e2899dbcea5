/** Jazzer targets. Each may refuse its input in the one way that its parser promises, and fails on anything else. */
@NullMarked
package dev.patchbay.fuzz;

import org.jspecify.annotations.NullMarked;
