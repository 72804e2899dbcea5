package dev.patchbay.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads one connection's Engine.IO messages, and gives each Socket.IO packet once its attachments are there. */
public final class SocketIoDecoder {
    /** Fifteen digits always fit a JavaScript number. */
    private static final int MAX_DIGITS = 15;

    private final int maxBytes;
    private final int maxDepth;
    private final int maxAttachments;

    private int at;
    private int packetBytes;
    private @Nullable Attachments awaited;

    /** {@code maxBytes} is the limit for a packet and its attachments together. */
    public SocketIoDecoder(int maxBytes, int maxDepth, int maxAttachments) {
        this.maxBytes = maxBytes;
        this.maxDepth = maxDepth;
        this.maxAttachments = maxAttachments;
    }

    /** Reads a text message that begins at {@code from}. Returns null if attachments are still to come. */
    public @Nullable SocketIoPacket text(byte[] text, int from) {
        if (awaited != null) {
            throw new WireException("text arrived in place of a binary attachment");
        }
        at = from;
        packetBytes = text.length;
        int digit = at < text.length ? text[at++] : -1;
        PacketType type = typeOf(digit);
        long attachments = digit == '5' || digit == '6' ? readAttachmentCount(text) : 0;
        String namespace = readNamespace(text);
        long ackId = type.carriesArray() ? readNumber(text) : SocketIoPacket.NO_ACK;
        if (type == PacketType.ACK && ackId == SocketIoPacket.NO_ACK) {
            throw new WireException("an ack has no id");
        }
        SocketIoPacket packet = new SocketIoPacket(type, namespace, ackId, readValues(type, text));
        if (attachments == 0) {
            return packet;
        }
        awaited = new Attachments(packet, (int) attachments);
        return null;
    }

    /** Reads a binary message. Returns null if more are still to come. */
    public @Nullable SocketIoPacket binary(byte[] data) {
        if (awaited == null) {
            throw new WireException("binary data arrived that no packet announced");
        }
        if (data.length > maxBytes - packetBytes) {
            throw new WireException(WireException.Fault.TOO_LARGE, "a packet with its attachments is too large");
        }
        packetBytes += data.length;
        SocketIoPacket packet = awaited.add(data);
        if (packet != null) {
            awaited = null;
        }
        return packet;
    }

    /** What is held of a packet whose attachments have yet to come. */
    public int awaitedBytes() {
        return awaited == null ? 0 : packetBytes;
    }

    /** The size of the packet last returned, with its attachments. */
    public int packetBytes() {
        return packetBytes;
    }

    private static PacketType typeOf(int digit) {
        return switch (digit) {
            case '0' -> PacketType.CONNECT;
            case '1' -> PacketType.DISCONNECT;
            case '2', '5' -> PacketType.EVENT;
            case '3', '6' -> PacketType.ACK;
            case '4' -> PacketType.CONNECT_ERROR;
            default -> throw new WireException("unknown Socket.IO packet type");
        };
    }

    private long readAttachmentCount(byte[] text) {
        long count = readNumber(text);
        if (count < 0 || at == text.length || text[at++] != '-') {
            throw new WireException("a binary packet does not say how many attachments it has");
        }
        if (count > maxAttachments) {
            throw new WireException(WireException.Fault.TOO_MANY_ATTACHMENTS, "a packet has too many attachments");
        }
        return count;
    }

    private String readNamespace(byte[] text) {
        if (at == text.length || text[at] != '/') {
            return SocketIoPacket.ROOT;
        }
        int from = at;
        while (at < text.length && text[at] != ',') {
            if (text[at] >= 0 && text[at] < ' ') {
                throw new WireException("a namespace holds a control character");
            }
            at++;
        }
        String namespace = new String(text, from, at - from, UTF_8);
        at = Math.min(at + 1, text.length);
        return namespace;
    }

    /** Returns -1 if there is no digit. */
    private long readNumber(byte[] text) {
        int from = at;
        long number = 0;
        while (at < text.length && text[at] >= '0' && text[at] <= '9') {
            if (at - from == MAX_DIGITS) {
                throw new WireException("a number in a packet's header is too long");
            }
            number = number * 10 + text[at++] - '0';
        }
        return at == from ? -1 : number;
    }

    private List<Json> readValues(PacketType type, byte[] text) {
        if (!type.carriesArray()) {
            return at == text.length ? List.of() : List.of(readControlPayload(type, text));
        }
        // The array around the arguments is the protocol's, so it does not count against the user's depth.
        List<Json> values = Json.parseArray(text, at, text.length, maxDepth + 1);
        if (type == PacketType.EVENT && (values.isEmpty() || !isName(values.get(0)))) {
            throw new WireException("an event does not begin with its name");
        }
        return values;
    }

    private Json readControlPayload(PacketType type, byte[] text) {
        Json payload = Json.parse(text, at, text.length, maxDepth);
        if (type == PacketType.DISCONNECT) {
            throw new WireException("a disconnect packet has a payload");
        }
        if (type == PacketType.CONNECT && !payload.is(Json.Kind.OBJECT)) {
            throw new WireException("a connect packet's payload is not an object");
        }
        return payload;
    }

    private static boolean isName(Json value) {
        return value.is(Json.Kind.STRING) || value.is(Json.Kind.NUMBER);
    }
}
