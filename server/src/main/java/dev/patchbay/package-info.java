/** The Patchbay server. Start at {@link dev.patchbay.Patchbay#create}. */
@NullMarked
package dev.patchbay;

import org.jspecify.annotations.NullMarked;
