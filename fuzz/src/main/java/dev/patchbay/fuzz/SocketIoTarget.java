package dev.patchbay.fuzz;

import dev.patchbay.internal.wire.EngineVersion;
import dev.patchbay.internal.wire.PollingBody;
import dev.patchbay.internal.wire.SocketIoDecoder;
import dev.patchbay.internal.wire.SocketIoPacket;
import dev.patchbay.internal.wire.WireException;
import java.util.ArrayList;
import java.util.List;

/** The three polling formats and the Socket.IO decoder: what they accept must encode and read back the same. */
public final class SocketIoTarget {
    private SocketIoTarget() {}

    public static void fuzzerTestOneInput(byte[] input) {
        for (PollingBody format : PollingBody.values()) {
            List<SocketIoPacket> packets;
            try {
                packets = decode(format, input);
            } catch (WireException refused) {
                continue;
            }
            for (SocketIoPacket packet : packets) {
                byte[] again = PollingBody.V4.encode(List.of(packet.encode(EngineVersion.V4)));
                if (!decode(PollingBody.V4, again)
                        .toString()
                        .equals(List.of(packet).toString())) {
                    throw new AssertionError("a packet changed on its way out: " + packet);
                }
            }
        }
    }

    private static List<SocketIoPacket> decode(PollingBody format, byte[] body) {
        SocketIoDecoder decoder = new SocketIoDecoder(100_000, 16, 4);
        List<SocketIoPacket> packets = new ArrayList<>();
        List<PollingBody.Packet> parts = new ArrayList<>();
        format.decode(body, parts::add);
        for (PollingBody.Packet part : parts) {
            SocketIoPacket packet = part.binary() ? decoder.binary(part.bytes()) : decoder.text(part.bytes(), 1);
            if (packet != null) {
                packets.add(packet);
            }
        }
        return packets;
    }
}
