/** Declared handlers, whether they were written as lambdas or as a controller's methods. */
@NullMarked
package dev.patchbay.internal.config.handlers;

import org.jspecify.annotations.NullMarked;
