package dev.patchbay.internal.dialect.socketio.engine;

import dev.patchbay.internal.config.AppSettings;
import dev.patchbay.internal.loop.Timer;
import dev.patchbay.internal.transport.Closure;
import dev.patchbay.internal.wire.EngineVersion;
import dev.patchbay.internal.wire.Frame;
import dev.patchbay.internal.wire.WireException;

/** Notices a silent client. In Engine.IO 4 the server pings, and in 3 the client does. Owned by the session's loop. */
final class Heartbeat {
    private static final Frame PING = Frame.text("2");

    private static final Frame PONG = Frame.text("3");

    private final EngineSession session;
    private final AppSettings settings;
    private final Timer timer;
    private boolean awaitingClient;

    /** Any progress shows life: a pong may be stuck behind a long upload, and a ping behind a download. */
    private boolean heard;

    Heartbeat(EngineSession session, AppSettings settings) {
        this.session = session;
        this.settings = settings;
        this.timer = session.loop().timer(this::onDeadline);
    }

    void start() {
        awaitingClient = session.version() == EngineVersion.V3;
        heard = false;
        long wait = settings.heartbeatMillis() + (awaitingClient ? settings.heartbeatTimeoutMillis() : 0);
        timer.setAt(session.loop().now() + wait);
    }

    void stop() {
        timer.cancel();
    }

    void heard() {
        heard = true;
    }

    /** An Engine.IO 3 client waits for the answer to a ping, which is not read now. So it is answered unasked. */
    void paused() {
        if (session.version() == EngineVersion.V3) {
            timer.setAt(Math.min(timer.deadline(), session.loop().now() + settings.heartbeatTimeoutMillis() / 2));
            heard = true;
        }
    }

    void onPong() {
        if (session.version() == EngineVersion.V4 && awaitingClient) {
            start();
        }
    }

    void onPing(byte[] packet) {
        if (session.version() == EngineVersion.V4) {
            throw new WireException("in Engine.IO 4 only the server pings");
        }
        packet[0] = '3';
        long extra = session.outbox().sendHeartbeat(Frame.of(Frame.Kind.TEXT, packet), settings.heartbeatMillis());
        start();
        timer.setAt(timer.deadline() + extra);
    }

    private void onDeadline() {
        if (awaitingClient && !heard && session.isReading()) {
            session.abort(Closure.SILENT);
        } else if (session.version() == EngineVersion.V3) {
            start();
            if (!session.isReading()) {
                session.outbox().sendHeartbeat(PONG, 0);
                paused();
            }
        } else {
            ping();
        }
    }

    private void ping() {
        long extra = session.outbox().sendHeartbeat(PING, settings.heartbeatMillis());
        awaitingClient = true;
        heard = false;
        long timeout = settings.heartbeatTimeoutMillis();
        // Counted from when the ping was due, but a loop that was held up still leaves the client time to answer.
        timer.setAt(Math.max(timer.deadline() + timeout, session.loop().now() + timeout / 2) + extra);
    }
}
