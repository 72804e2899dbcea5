/** The transport on Netty. */
@NullMarked
package dev.patchbay.internal.transport.netty;

import org.jspecify.annotations.NullMarked;
