/** Who a client is, and whether it may come in and stay. */
@NullMarked
package dev.patchbay.internal.admission;

import org.jspecify.annotations.NullMarked;
