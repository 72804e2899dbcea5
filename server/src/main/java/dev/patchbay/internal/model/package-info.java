/** The immutable values that every part shares, and their conversion from and to the application's objects. */
@NullMarked
package dev.patchbay.internal.model;

import org.jspecify.annotations.NullMarked;
