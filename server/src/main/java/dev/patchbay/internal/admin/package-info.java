/** The server side of {@code @socket.io/admin-ui}. */
@NullMarked
package dev.patchbay.internal.admin;

import org.jspecify.annotations.NullMarked;
