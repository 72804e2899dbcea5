/** Named JSON objects on a plain WebSocket. */
@NullMarked
package dev.patchbay.internal.dialect.jsonevents;

import org.jspecify.annotations.NullMarked;
