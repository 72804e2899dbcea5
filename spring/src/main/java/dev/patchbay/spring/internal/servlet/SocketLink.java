package dev.patchbay.spring.internal.servlet;

import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.transport.Closure;
import dev.patchbay.internal.transport.WebSocketInput;
import dev.patchbay.internal.wire.Frame;
import dev.patchbay.internal.wire.WireException;
import java.nio.ByteBuffer;

/** A WebSocket on one of Tomcat's sockets. Owned by its loop. */
final class SocketLink extends PipeLink implements WebSocketInput.Listener {
    /** After so many reads the loop's other connections get a turn. */
    private static final int READS_PER_TURN = 16;

    private static final ThreadLocal<byte[]> INPUT = ThreadLocal.withInitial(() -> new byte[8192]);

    private final UpgradedSocket socket;
    private final WebSocketInput input;
    private final boolean deflate;
    private boolean reading = true;

    /** Whether a read is queued, or will be when input comes. */
    private boolean readPending;

    SocketLink(Loop loop, UpgradedSocket socket, LimitSettings limits, boolean deflate) {
        super(loop, socket);
        this.socket = socket;
        this.input = new WebSocketInput(this, loop, limits, deflate);
        this.deflate = deflate;
        socket.whenReadable(() -> loop.execute(this::read));
        readSoon();
    }

    @Override
    public void setReading(boolean reading) {
        this.reading = reading;
        if (reading) {
            readSoon();
        }
    }

    /** Reads on until the client closes too. Closing with input unread would send a reset, which can destroy the frame. */
    @Override
    public void close(Closure closure) {
        super.close(closure);
        readSoon();
    }

    @Override
    Frame onWire(Frame frame) {
        return deflate ? frame.deflated() : frame;
    }

    @Override
    Frame farewell(Closure closure) {
        return Frame.close(closure.code(), closure.text());
    }

    @Override
    public void onMessage(byte[] payload, boolean binary) {
        if (listener != null && !isClosing()) {
            listener.onMessage(payload, binary);
        }
    }

    @Override
    void endInput() {
        input.close();
    }

    @Override
    public void onPart() {
        if (listener != null) {
            listener.onProgress();
        }
    }

    @Override
    public void onBroken(WireException fault) {
        if (listener != null && !isClosing()) {
            listener.onBroken(fault);
        }
    }

    @Override
    public void onPing(byte[] payload) {
        if (!isClosing()) {
            interject(Frame.of(Frame.Kind.PONG, payload));
        }
    }

    @Override
    public void onPong() {
        if (listener != null) {
            listener.onPong();
        }
    }

    @Override
    public void onClose(int code) {
        // The dialect's last replies go out when it hears of the end, and must come before the close frame.
        reportClosed();
        close(Closure.LOST);
    }

    private void readSoon() {
        if (!readPending) {
            readPending = true;
            loop.execute(this::read);
        }
    }

    private void read() {
        byte[] buffer = INPUT.get();
        for (int reads = 0; reading || isClosing(); reads++) {
            if (reads == READS_PER_TURN) {
                loop.execute(this::read);
                return;
            }
            int count = socket.read(buffer);
            if (count == 0) {
                return;
            }
            parse(ByteBuffer.wrap(buffer, 0, count));
        }
        readPending = false;
    }

    private void parse(ByteBuffer bytes) {
        try {
            input.read(bytes);
        } catch (RuntimeException bug) {
            socket.abort();
            throw bug;
        }
    }
}
