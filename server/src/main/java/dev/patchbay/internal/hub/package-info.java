/** Joins the parts into connections and clients, and shows dialects and features a small face of them. */
@NullMarked
package dev.patchbay.internal.hub;

import org.jspecify.annotations.NullMarked;
