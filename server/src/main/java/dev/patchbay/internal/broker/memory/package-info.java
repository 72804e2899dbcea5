/** The broker of a server that has no other node. */
@NullMarked
package dev.patchbay.internal.broker.memory;

import org.jspecify.annotations.NullMarked;
