/** Calls a handler or listens to a topic from a terminal. */
@NullMarked
package dev.patchbay.cli;

import org.jspecify.annotations.NullMarked;
