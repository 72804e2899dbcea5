package dev.patchbay.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.function.Consumer;

/** The formats in which long polling packs several Engine.IO packets into one HTTP body. */
public enum PollingBody {
    /** Packets between record separators, binary ones in base64. */
    V4 {
        @Override
        void append(Frame packet, ByteWriter out) {
            if (out.size() > 0) {
                out.put(SEPARATOR);
            }
            if (packet.kind() == Frame.Kind.BINARY) {
                out.put('b').put(packet.base64(EngineVersion.V4.binaryPrefixBytes));
            } else {
                putPayload(packet, out);
            }
        }

        @Override
        int readPacket(byte[] body, int from, Consumer<Packet> packets) {
            int to = from;
            while (to < body.length && body[to] != SEPARATOR) {
                to++;
            }
            packets.accept(textPacket(body, from, to, "b"));
            if (to == body.length - 1) {
                throw new WireException("an Engine.IO packet is empty");
            }
            return to + 1;
        }
    },

    /** Each packet behind its length and a colon. The length counts UTF-16 units, as JavaScript does. */
    V3_TEXT {
        @Override
        void append(Frame packet, ByteWriter out) {
            if (packet.kind() == Frame.Kind.BINARY) {
                byte[] base64 = packet.base64(EngineVersion.V3.binaryPrefixBytes);
                out.number(base64.length + 2L).ascii(":b4").put(base64);
            } else {
                out.number(Utf8.utf16Length(packet.bytes(), packet.payloadStart(), packet.end()));
                putPayload(packet, out.put(':'));
            }
        }

        @Override
        int readPacket(byte[] body, int from, Consumer<Packet> packets) {
            int colon = lengthEnd(body, from, '0', ':');
            int to = Utf8.skipUtf16(body, colon + 1, body.length, length(body, from, colon, '0'));
            if (to < 0 || to > body.length) {
                throw wrongLength();
            }
            packets.accept(textPacket(body, colon + 1, to, "b4"));
            return to;
        }
    },

    /** Each packet behind a kind byte, its length in bytes with one byte a digit, and 0xff. */
    V3_BINARY {
        @Override
        void append(Frame packet, ByteWriter out) {
            out.put(packet.kind() == Frame.Kind.BINARY ? 1 : 0);
            Integer.toString(packet.payloadLength()).chars().forEach(digit -> out.put(digit - '0'));
            putPayload(packet, out.put(0xff));
        }

        @Override
        int readPacket(byte[] body, int from, Consumer<Packet> packets) {
            int marker = lengthEnd(body, from + 1, 0, (byte) 0xff);
            int length = length(body, from + 1, marker, 0);
            if (length > body.length - marker - 1) {
                throw wrongLength();
            }
            int to = marker + 1 + length;
            packets.accept(
                    body[from] == 0
                            ? textPacket(body, marker + 1, to, "b4")
                            : new Packet(EngineVersion.V3.binaryData(Arrays.copyOfRange(body, marker + 1, to)), true));
            return to;
        }
    };

    /** A text packet with its type digit, or the bare data of a binary message. */
    @SuppressWarnings("ArrayRecordComponent") // Handed over, never compared.
    public record Packet(byte[] bytes, boolean binary) {}

    private static final int SEPARATOR = 0x1e;
    private static final int MAX_LENGTH_DIGITS = 9;

    /** Packs messages, each with all the frames of its chain. */
    public byte[] encode(List<Frame> messages) {
        ByteWriter out =
                new ByteWriter(messages.stream().mapToInt(Frame::weight).sum());
        for (Frame message : messages) {
            for (Frame packet = message; packet != null; packet = packet.next()) {
                append(packet, out);
            }
        }
        return out.toByteArray();
    }

    /** Gives each packet as it is read, because a list of them could be many times the body. */
    public void decode(byte[] body, Consumer<Packet> packets) {
        int at = 0;
        do {
            at = readPacket(body, at, packets);
        } while (at < body.length);
    }

    abstract void append(Frame packet, ByteWriter out);

    /** Adds the packet that begins at {@code from}, and returns where the next one begins. */
    abstract int readPacket(byte[] body, int from, Consumer<Packet> packets);

    private static void putPayload(Frame packet, ByteWriter out) {
        out.put(packet.bytes(), packet.payloadStart(), packet.payloadLength());
    }

    private static Packet textPacket(byte[] body, int from, int to, String base64Prefix) {
        if (from >= to) {
            throw new WireException("an Engine.IO packet is empty");
        }
        if (!Utf8.isValid(body, from, to)) {
            throw new WireException(WireException.Fault.NOT_UTF8, "an Engine.IO packet is not UTF-8");
        }
        if (body[from] != 'b') {
            return new Packet(Arrays.copyOfRange(body, from, to), false);
        }
        String text = new String(body, from, to - from, UTF_8);
        if (!text.startsWith(base64Prefix)) {
            throw new WireException("a binary Engine.IO 3 packet must be of type 4");
        }
        try {
            return new Packet(Base64.getDecoder().decode(text.substring(base64Prefix.length())), true);
        } catch (IllegalArgumentException notBase64) {
            throw new WireException("a binary Engine.IO packet is not base64");
        }
    }

    private static int lengthEnd(byte[] body, int from, int zero, int terminator) {
        int at = from;
        while (at < body.length && at - from < MAX_LENGTH_DIGITS && body[at] >= zero && body[at] <= zero + 9) {
            at++;
        }
        if (at == from || at >= body.length || body[at] != terminator) {
            throw new WireException("an Engine.IO 3 packet does not begin with its length");
        }
        return at;
    }

    private static int length(byte[] body, int from, int to, int zero) {
        int length = 0;
        for (int at = from; at < to; at++) {
            length = length * 10 + body[at] - zero;
        }
        return length;
    }

    private static WireException wrongLength() {
        return new WireException("an Engine.IO 3 packet is not as long as it says");
    }
}
