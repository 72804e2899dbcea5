package dev.patchbay.internal.dialect.socketio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.patchbay.Response;
import dev.patchbay.internal.config.dialects.SocketIoSettings;
import dev.patchbay.internal.dialect.socketio.engine.EngineEndpoint;
import dev.patchbay.internal.http.Router;
import dev.patchbay.internal.hub.Hub;
import dev.patchbay.internal.wire.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;

/** Socket.IO's way into the server. */
public final class SocketIoDialect {
    public static final String NAME = "socket.io";

    private SocketIoDialect() {}

    public static void mount(Hub hub, Router router) {
        SocketIoSettings settings = hub.settings().socketIo();
        router.mount(
                settings,
                new EngineEndpoint(
                        hub.settings(),
                        hub.outboxes(),
                        hub::checkCapacity,
                        session -> new SocketIoConnection(hub, session).open()));
        if (settings.isEnabled()) {
            Response script = Response.of(200)
                    .withHeader("Content-Type", "text/javascript; charset=UTF-8")
                    .withBody(wsemScript(settings));
            router.mountRoute("GET", settings.wsemScriptPath(), request -> script);
        }
    }

    private static String wsemScript(SocketIoSettings settings) {
        Json names = Json.array(List.of(Json.of(settings.subscribeEvent()), Json.of(settings.unsubscribeEvent())));
        try (InputStream script = requireNonNull(SocketIoDialect.class.getResourceAsStream("wsem.js"))) {
            return new String(script.readAllBytes(), UTF_8)
                    .replace("[\"wsem:register\", \"wsem:unregister\"]", names.toString());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
