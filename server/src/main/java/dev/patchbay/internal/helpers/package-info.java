/** What existing clients expect of a server beyond their protocol. */
@NullMarked
package dev.patchbay.internal.helpers;

import org.jspecify.annotations.NullMarked;
