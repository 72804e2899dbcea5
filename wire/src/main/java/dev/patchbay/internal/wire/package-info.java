/** Codecs with no I/O and no threads of their own, shared by the server and the client. */
@NullMarked
package dev.patchbay.internal.wire;

import org.jspecify.annotations.NullMarked;
