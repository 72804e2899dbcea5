/** Socket.IO 2, 3 and 4. The {@code engine} package carries its messages. */
@NullMarked
package dev.patchbay.internal.dialect.socketio;

import org.jspecify.annotations.NullMarked;
