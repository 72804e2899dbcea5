package dev.patchbay.internal.wire;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Turns a client's bytes, split anywhere, into messages (RFC 6455).
 *
 * <p>A message costs one array and one copy, and an idle reader holds no buffer. Memory follows the bytes that have
 * arrived, never the length that a header claims. After a {@link WireException} the reader must not be used again.
 */
public final class WebSocketReader {
    /** Takes what was read, and owns the arrays it is given. */
    public interface Listener {
        void onMessage(byte[] payload, boolean binary);

        void onPing(byte[] payload);

        void onPong();

        void onClose(int code);
    }

    private static final byte[] EMPTY = {};
    private static final int CONTINUATION = 0;
    private static final int TEXT = 1;
    private static final int BINARY = 2;
    private static final int CLOSE = 8;
    private static final int PING = 9;
    private static final int PONG = 10;
    private static final int NO_STATUS = 1005;

    private final Listener listener;
    private final int maxMessageBytes;
    private final boolean deflate;

    private int headerBytesRead;
    private int headerBytes;
    private int opcode;
    private boolean finalFragment;
    private long frameLength;
    private int mask;
    private int frameBytesRead;

    private int messageOpcode = CONTINUATION;
    private byte[] message = EMPTY;
    private int messageSize;
    private boolean compressed;
    private byte[] control = EMPTY;

    /** {@code deflate} says whether permessage-deflate was agreed. The limit holds before and after it. */
    public WebSocketReader(Listener listener, int maxMessageBytes, boolean deflate) {
        this.deflate = deflate;
        this.listener = listener;
        this.maxMessageBytes = maxMessageBytes;
    }

    /** Reads all of the input. */
    public void read(ByteBuffer input) {
        while (input.hasRemaining()) {
            while (!hasHeader()) {
                if (!input.hasRemaining()) {
                    return;
                }
                readHeaderByte(input.get() & 0xff);
            }
            readPayload(input);
            if (frameBytesRead == frameLength) {
                finishFrame();
            }
        }
    }

    /** Whether a new reader could go on in its place. */
    public boolean isBetweenMessages() {
        return headerBytesRead == 0 && messageOpcode == CONTINUATION;
    }

    /** The size of the buffer that holds an unfinished message, or 0. */
    public int bufferedBytes() {
        return message.length;
    }

    private boolean hasHeader() {
        return headerBytesRead >= 2 && headerBytesRead == headerBytes;
    }

    private void readHeaderByte(int value) {
        int index = headerBytesRead++;
        if (index == 0) {
            readOpcode(value);
        } else if (index == 1) {
            require((value & 0x80) != 0, "a client's frames must be masked");
            int shortLength = value & 0x7f;
            frameLength = shortLength < 126 ? shortLength : 0;
            headerBytes = shortLength < 126 ? 6 : shortLength == 126 ? 8 : 14;
        } else if (index < headerBytes - 4) {
            frameLength = frameLength << 8 | value;
        } else {
            mask = mask >>> 8 | value << 24;
            if (headerBytesRead == headerBytes) {
                beginPayload();
            }
        }
    }

    private void readOpcode(int value) {
        finalFragment = (value & 0x80) != 0;
        opcode = value & 0x0f;
        int allowedBits = deflate && (opcode == TEXT || opcode == BINARY) ? Frame.COMPRESSED_BIT : 0;
        require((value & 0x70 & ~allowedBits) == 0, "a frame has a reserved bit set");
        switch (opcode) {
            case CONTINUATION -> require(messageOpcode != CONTINUATION, "a continuation frame continues nothing");
            case TEXT, BINARY -> {
                require(messageOpcode == CONTINUATION, "a message began inside another");
                messageOpcode = opcode;
                compressed = (value & Frame.COMPRESSED_BIT) != 0;
            }
            case CLOSE, PING, PONG -> require(finalFragment, "a control frame is fragmented");
            default -> throw new WireException("unknown frame opcode " + opcode);
        }
    }

    private void beginPayload() {
        frameBytesRead = 0;
        require(frameLength >= 0, "a frame has a negative length");
        if (opcode >= CLOSE) {
            require(frameLength <= 125, "a control frame is longer than 125 bytes");
            control = new byte[(int) frameLength];
        } else if (frameLength > maxMessageBytes - messageSize) {
            throw new WireException(WireException.Fault.TOO_LARGE, "a message is too large");
        }
    }

    private void readPayload(ByteBuffer input) {
        int left = (int) frameLength - frameBytesRead;
        int count = Math.min(input.remaining(), left);
        if (opcode >= CLOSE) {
            unmask(input, control, frameBytesRead, count);
            return;
        }
        if (messageSize + count > message.length) {
            int ceiling = finalFragment ? messageSize + left : maxMessageBytes;
            int wanted = (int) Math.min(ceiling, Math.max(messageSize + count, 2L * message.length));
            message = messageSize == 0 ? new byte[wanted] : Arrays.copyOf(message, wanted);
        }
        unmask(input, message, messageSize, count);
        messageSize += count;
    }

    private void unmask(ByteBuffer input, byte[] target, int from, int count) {
        input.get(target, from, count);
        long key = Integer.toUnsignedLong(Integer.rotateRight(mask, 8 * (frameBytesRead & 3)));
        key |= key << 32;
        int at = from;
        int to = from + count;
        for (; at + Long.BYTES <= to; at += Long.BYTES) {
            Words.set(target, at, Words.get(target, at) ^ key);
        }
        for (; at < to; at++) {
            target[at] ^= (byte) key;
            key >>>= 8;
        }
        frameBytesRead += count;
    }

    private void finishFrame() {
        headerBytesRead = 0;
        if (opcode >= CLOSE) {
            finishControlFrame();
        } else if (finalFragment) {
            finishMessage();
        }
    }

    private void finishMessage() {
        byte[] payload = messageSize == message.length ? message : Arrays.copyOf(message, messageSize);
        boolean binary = messageOpcode == BINARY;
        message = EMPTY;
        messageSize = 0;
        messageOpcode = CONTINUATION;
        if (compressed) {
            payload = MessageDeflate.inflate(payload, maxMessageBytes);
        }
        if (!binary) {
            requireUtf8(payload, 0);
        }
        listener.onMessage(payload, binary);
    }

    private void finishControlFrame() {
        byte[] payload = control;
        control = EMPTY;
        switch (opcode) {
            case PING -> listener.onPing(payload);
            case PONG -> listener.onPong();
            default -> listener.onClose(payload.length == 0 ? NO_STATUS : closeCode(payload));
        }
    }

    private static int closeCode(byte[] payload) {
        require(payload.length >= 2, "a close frame has half a code");
        int code = (payload[0] & 0xff) << 8 | (payload[1] & 0xff);
        boolean standard = (code >= 1000 && code <= 1003) || (code >= 1007 && code <= 1014);
        require(standard || (code >= 3000 && code <= 4999), "a close frame has a code that may not be sent");
        requireUtf8(payload, 2);
        return code;
    }

    private static void requireUtf8(byte[] payload, int from) {
        if (!Utf8.isValid(payload, from, payload.length)) {
            throw new WireException(WireException.Fault.NOT_UTF8, "a text frame is not UTF-8");
        }
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new WireException(otherwise);
        }
    }
}
