/** Server-Sent Events. */
@NullMarked
package dev.patchbay.internal.dialect.sse;

import org.jspecify.annotations.NullMarked;
