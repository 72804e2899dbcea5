/** Engine.IO 3 and 4: a stream of messages over long polling or a WebSocket, with heartbeats. */
@NullMarked
package dev.patchbay.internal.dialect.socketio.engine;

import org.jspecify.annotations.NullMarked;
