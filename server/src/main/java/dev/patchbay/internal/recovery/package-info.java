/** Sessions that outlive a connection, and the replay of what their clients missed. */
@NullMarked
package dev.patchbay.internal.recovery;

import org.jspecify.annotations.NullMarked;
