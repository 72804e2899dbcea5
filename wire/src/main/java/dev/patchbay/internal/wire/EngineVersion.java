package dev.patchbay.internal.wire;

import java.util.Arrays;

/** The two revisions of Engine.IO, and how each carries binary data in a WebSocket frame. */
public enum EngineVersion {
    /** Socket.IO 2. Binary frames begin with the packet type. */
    V3(1),
    /** Socket.IO 3 and 4. Binary frames are bare. */
    V4(0);

    private static final int MESSAGE_TYPE = 4;

    final int binaryPrefixBytes;

    EngineVersion(int binaryPrefixBytes) {
        this.binaryPrefixBytes = binaryPrefixBytes;
    }

    public Frame binaryFrame(byte[] data) {
        ByteWriter out = new ByteWriter(binaryPrefixBytes + data.length);
        if (this == V3) {
            out.put(MESSAGE_TYPE);
        }
        return out.put(data).toFrame(Frame.Kind.BINARY);
    }

    /** The data in a binary frame's payload. */
    public byte[] binaryData(byte[] payload) {
        if (this == V4) {
            return payload;
        }
        if (payload.length == 0 || payload[0] != MESSAGE_TYPE) {
            throw new WireException("a binary Engine.IO 3 packet must be of type 4");
        }
        return Arrays.copyOfRange(payload, 1, payload.length);
    }
}
