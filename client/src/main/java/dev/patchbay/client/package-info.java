/** The Patchbay client. Start at {@link dev.patchbay.client.Connection#open}. */
@NullMarked
package dev.patchbay.client;

import org.jspecify.annotations.NullMarked;
