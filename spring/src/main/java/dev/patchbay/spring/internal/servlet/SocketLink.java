package dev.patchbay.spring.internal.servlet;

import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.transport.Closure;
import dev.patchbay.internal.wire.Frame;
import dev.patchbay.internal.wire.WebSocketReader;
import dev.patchbay.internal.wire.WireException;
import java.nio.ByteBuffer;

/** A WebSocket on one of Tomcat's sockets. Owned by its loop. */
final class SocketLink extends PipeLink implements WebSocketReader.Listener {
    /** After so many reads the loop's other connections get a turn. */
    private static final int READS_PER_TURN = 16;

    private static final ThreadLocal<byte[]> INPUT = ThreadLocal.withInitial(() -> new byte[8192]);

    private final UpgradedSocket socket;
    private final WebSocketReader reader;
    private final boolean deflate;
    private boolean reading = true;
    private boolean broken;

    /** Whether a read is queued, or will be when input comes. */
    private boolean readPending;

    SocketLink(Loop loop, UpgradedSocket socket, int maxMessageBytes, boolean deflate) {
        super(loop, socket);
        this.socket = socket;
        this.reader = new WebSocketReader(this, maxMessageBytes, deflate);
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
        byte[] input = INPUT.get();
        for (int reads = 0; reading || isClosing(); reads++) {
            if (reads == READS_PER_TURN) {
                loop.execute(this::read);
                return;
            }
            int count = socket.read(input);
            if (count == 0) {
                return;
            }
            parse(ByteBuffer.wrap(input, 0, count));
        }
        readPending = false;
    }

    private void parse(ByteBuffer input) {
        if (broken || isClosing()) {
            return;
        }
        try {
            reader.read(input);
        } catch (WireException fault) {
            broken = true;
            if (listener != null && !isClosing()) {
                listener.onBroken(fault);
            }
        } catch (RuntimeException bug) {
            socket.abort();
            throw bug;
        }
    }
}
