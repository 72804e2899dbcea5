package dev.patchbay.support;

import dev.patchbay.DisconnectReason;
import dev.patchbay.internal.Server;
import dev.patchbay.internal.config.AppSettings;
import dev.patchbay.internal.dialect.socketio.engine.EngineEndpoint;
import dev.patchbay.internal.dialect.socketio.engine.EngineListener;
import dev.patchbay.internal.dialect.socketio.engine.EngineSession;
import dev.patchbay.internal.loop.Clock;
import dev.patchbay.internal.transport.Outboxes;
import dev.patchbay.internal.transport.Transport;
import dev.patchbay.internal.transport.netty.NettyTransport;
import dev.patchbay.internal.wire.Frame;
import java.time.Duration;

/** The engine layer alone, echoing every message, as the Engine.IO test suites ask. Its one argument is the port. */
public final class EngineEchoServer {
    private EngineEchoServer() {}

    public static void main(String[] arguments) {
        AppSettings settings = Server.declare(app ->
                app.port(Integer.parseInt(arguments[0])).heartbeat(Duration.ofMillis(300), Duration.ofMillis(200)));
        Transport transport = new NettyTransport(settings, Clock.SYSTEM);
        transport.listen(new EngineEndpoint(
                settings, new Outboxes(settings.limits(), transport.loops()), head -> {}, Echo::new));
    }

    private record Echo(EngineSession session) implements EngineListener {
        @Override
        public void onText(byte[] packet) {
            session.outbox().send(Frame.of(Frame.Kind.TEXT, packet));
        }

        @Override
        public void onBinary(byte[] data) {
            session.outbox().send(session.version().binaryFrame(data));
        }

        @Override
        public void onClosed(DisconnectReason reason) {}
    }
}
