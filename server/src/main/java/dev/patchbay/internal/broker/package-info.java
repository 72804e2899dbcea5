/** The seam between a node and its cluster, which Redis fills. */
@NullMarked
package dev.patchbay.internal.broker;

import org.jspecify.annotations.NullMarked;
