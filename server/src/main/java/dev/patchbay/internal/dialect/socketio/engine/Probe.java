package dev.patchbay.internal.dialect.socketio.engine;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.patchbay.internal.loop.Timer;
import dev.patchbay.internal.transport.Closure;
import dev.patchbay.internal.transport.Link;
import dev.patchbay.internal.transport.Outbox;
import dev.patchbay.internal.wire.Frame;
import dev.patchbay.internal.wire.WireException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A WebSocket that offers to take over from long polling. Until it has, whatever happens to it leaves the session as it
 * was. Owned by the session's loop.
 */
final class Probe implements Link.Listener {
    private static final byte[] PING = "2probe".getBytes(US_ASCII);
    private static final byte[] UPGRADE = {'5'};
    private static final Frame PONG = Frame.text("3probe");
    private static final int TIMEOUT_MILLIS = 10_000;

    private final EngineSession session;
    private final Link link;
    private final Timer deadline;

    /** Null once the probe has ended, either way. */
    private @Nullable Polling polling;

    private boolean answered;
    private boolean upgraded;

    Probe(EngineSession session, Link link) {
        this.session = session;
        this.link = link;
        this.deadline = session.loop().after(TIMEOUT_MILLIS, this::abandon);
        Polling current = session.upgradable();
        if (current != null && current.beginProbe(this)) {
            polling = current;
        } else {
            abandon();
        }
    }

    @Override
    public void onMessage(byte[] payload, boolean binary) {
        if (upgraded) {
            session.onMessage(payload, binary);
        } else if (polling != null && !answered && Arrays.equals(payload, PING)) {
            answered = true;
            Outbox own = Outbox.paced(session.loop(), link);
            own.send(PONG);
            own.flush();
            polling.onProbed();
        } else if (session.upgradable() != null && Arrays.equals(payload, UPGRADE)) {
            end();
            upgraded = true;
            session.upgradeTo(link);
        } else {
            abandon();
        }
    }

    @Override
    public void onBroken(WireException fault) {
        if (upgraded) {
            session.onBroken(fault);
        } else {
            abandon();
        }
    }

    @Override
    public void onProgress() {
        if (upgraded) {
            session.onProgress();
        }
    }

    @Override
    public void onWritable() {
        if (upgraded) {
            session.onWritable();
        }
    }

    @Override
    public void onClosed() {
        if (upgraded) {
            session.onClosed();
        } else {
            end();
        }
    }

    void abandon() {
        end();
        link.close(Closure.violation("this WebSocket cannot take over the session"));
    }

    private void end() {
        deadline.cancel();
        if (polling != null) {
            polling.endProbe();
            polling = null;
        }
    }
}
