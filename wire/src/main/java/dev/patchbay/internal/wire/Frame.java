package dev.patchbay.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/**
 * Encoded output, ready for any number of connections: a payload, with a server's WebSocket header in front of it.
 *
 * <p>A message that takes several frames is a chain of them, which is queued and dropped as a whole. A frame does not
 * change once it has been handed to a connection.
 */
public final class Frame {
    static final int MAX_HEADER_BYTES = 10;
    static final byte COMPRESSED_BIT = 0x40;

    private static final int MIN_DEFLATED_BYTES = 256;

    /** Roughly what the objects of a queued frame cost, so that a queue of tiny frames is bounded too. */
    private static final int OVERHEAD_BYTES = 64;

    /** The kinds of WebSocket frame, and {@link #RAW} for a piece of an HTTP body, which has no header. */
    public enum Kind {
        RAW(0),
        TEXT(1),
        BINARY(2),
        CLOSE(8),
        PING(9),
        PONG(10);

        private final int opcode;

        Kind(int opcode) {
            this.opcode = opcode;
        }
    }

    private final Kind kind;
    private final byte[] bytes;
    private final int start;
    private final int payloadStart;
    private final int end;
    private @Nullable Frame next;
    private int weight;
    private boolean droppable;
    private boolean queued;
    private volatile byte @Nullable [] base64;
    private volatile @Nullable Frame deflated;

    /** The stalled connections that this frame waits for. Guarded by this. */
    private int holders;

    private Frame(Kind kind, byte[] bytes, int start, int payloadStart, int end) {
        this.kind = kind;
        this.bytes = bytes;
        this.start = start;
        this.payloadStart = payloadStart;
        this.end = end;
        this.weight = end - start + OVERHEAD_BYTES;
    }

    public static Frame text(String text) {
        return of(Kind.TEXT, text.getBytes(UTF_8));
    }

    public static Frame of(Kind kind, byte[] payload) {
        return new ByteWriter(payload.length).put(payload).toFrame(kind);
    }

    /** A close frame. The reason is cut, between characters, to the 123 bytes that the frame has for it. */
    public static Frame close(int code, String reason) {
        byte[] text = reason.getBytes(UTF_8);
        int length = Math.min(text.length, 123);
        while (length < text.length && (text[length] & 0xc0) == 0x80) {
            length--;
        }
        return new ByteWriter(2 + length)
                .put(code >> 8)
                .put(code)
                .put(text, 0, length)
                .toFrame(Kind.CLOSE);
    }

    static Frame around(Kind kind, byte[] bytes, int payloadStart, int end) {
        if (kind == Kind.RAW) {
            return new Frame(kind, bytes, payloadStart, payloadStart, end);
        }
        long length = (long) end - payloadStart;
        int lengthBytes = length < 126 ? 0 : length <= 0xffff ? 2 : 8;
        int start = payloadStart - 2 - lengthBytes;
        bytes[start] = (byte) (0x80 | kind.opcode);
        bytes[start + 1] = (byte) (lengthBytes == 0 ? length : lengthBytes == 2 ? 126 : 127);
        for (int i = 0; i < lengthBytes; i++) {
            bytes[payloadStart - 1 - i] = (byte) (length >> (8 * i));
        }
        return new Frame(kind, bytes, start, payloadStart, end);
    }

    /** Puts the rest of this message behind this frame, and returns this frame. */
    public Frame followedBy(@Nullable Frame rest) {
        next = rest;
        weight += rest == null ? 0 : rest.weight;
        return this;
    }

    /** Marks this message as one that a slow reader may miss, and returns this frame. */
    public Frame asDroppable() {
        droppable = true;
        return this;
    }

    public Kind kind() {
        return kind;
    }

    public byte[] bytes() {
        return bytes;
    }

    public int start() {
        return start;
    }

    public int payloadStart() {
        return payloadStart;
    }

    public int end() {
        return end;
    }

    public int payloadLength() {
        return end - payloadStart;
    }

    public @Nullable Frame next() {
        return next;
    }

    /** The memory that this frame and those behind it hold. */
    public int weight() {
        return weight;
    }

    public boolean isDroppable() {
        return droppable;
    }

    /** Counts one more connection that this message waits for. Returns the bytes that no other was holding. */
    public synchronized long hold() {
        return holders++ > 0 ? 0 : footprint() + (next == null ? 0 : next.hold());
    }

    /** Whether no connection has queued it before. Threads that race may each be the first. */
    public boolean isQueuedFirst() {
        if (queued) {
            return false;
        }
        queued = true;
        return true;
    }

    /** Undoes {@link #hold}. Returns the bytes that no other connection holds now. */
    public synchronized long release() {
        return --holders > 0 ? 0 : footprint() + (next == null ? 0 : next.release());
    }

    /** This one frame for a connection with permessage-deflate: compressed once, unless that would gain nothing. */
    public Frame deflated() {
        if (payloadLength() < MIN_DEFLATED_BYTES || (kind != Kind.TEXT && kind != Kind.BINARY)) {
            return this;
        }
        Frame known = deflated;
        if (known == null) {
            Frame compressed = MessageDeflate.deflate(bytes, payloadStart, end).toFrame(kind);
            compressed.bytes[compressed.start] |= COMPRESSED_BIT;
            known = compressed.payloadLength() < payloadLength() ? compressed : this;
            deflated = known;
        }
        return known;
    }

    /** The payload after {@code skip} bytes in base64, made once. Every caller must skip the same number. */
    byte[] base64(int skip) {
        byte[] encoded = base64;
        if (encoded == null) {
            encoded = Base64.getEncoder().encode(Arrays.copyOfRange(bytes, payloadStart + skip, end));
            base64 = encoded;
        }
        return encoded;
    }

    private long footprint() {
        return Footprint.ofArray(bytes.length) + OVERHEAD_BYTES;
    }
}
