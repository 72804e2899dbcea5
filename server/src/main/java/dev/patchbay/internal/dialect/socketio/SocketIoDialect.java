package dev.patchbay.internal.dialect.socketio;

import dev.patchbay.internal.config.SocketIoSettings;
import dev.patchbay.internal.dialect.socketio.engine.EngineEndpoint;
import dev.patchbay.internal.http.Router;
import dev.patchbay.internal.hub.Hub;

/** Socket.IO's way into the server. */
public final class SocketIoDialect {
    static final String NAME = "socket.io";

    private SocketIoDialect() {}

    public static void mount(Hub hub, Router router) {
        SocketIoSettings settings = hub.settings().socketIo();
        if (settings.isEnabled()) {
            router.mount(
                    settings.path(),
                    new EngineEndpoint(
                            hub.settings(),
                            hub::checkCapacity,
                            session -> new SocketIoConnection(hub, session).open()));
        }
    }
}
