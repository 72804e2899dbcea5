package dev.patchbay.reference;

import dev.patchbay.AppConfig;
import dev.patchbay.Call;
import dev.patchbay.Client;
import dev.patchbay.NamespaceConfig;
import java.time.Duration;

/** The settings and handlers that the Socket.IO project's protocol test suite asks of a server. */
final class ProtocolSuite {
    private ProtocolSuite() {}

    static void declare(AppConfig app, NamespaceConfig root) {
        app.heartbeat(Duration.ofMillis(300), Duration.ofMillis(200));
        app.limits(limits -> limits.handshakeTimeout(Duration.ofSeconds(1)));
        app.allowOrigins("*");
        app.namespace("/custom", custom -> custom.onConnect(ProtocolSuite::sendAuthBack));
        root.onConnect(ProtocolSuite::sendAuthBack);
        root.on("message", call -> call.client().emit("message-back", call.arguments()));
        root.reply("message-with-ack", Call::arguments);
    }

    private static void sendAuthBack(Client client) {
        client.emit("auth", client.handshake().auth());
    }
}
