package dev.patchbay.internal.wire;

import java.util.ArrayList;
import java.util.List;

/**
 * One Socket.IO packet. The binary packet types do not appear here: they are an event or an ack whose values hold
 * binary data.
 *
 * @param ackId {@link #NO_ACK} if there is none
 * @param values the elements of an event's or an ack's array; for the other types, the payload if there is one
 */
public record SocketIoPacket(PacketType type, String namespace, long ackId, List<Json> values) {
    public static final long NO_ACK = -1;
    public static final String ROOT = "/";

    /** Encodes the packet as an Engine.IO message, followed by its attachments. */
    public Frame encode(EngineVersion version) {
        int size = 24 + namespace.length();
        int attachments = 0;
        for (int i = 0; i < values.size(); i++) {
            size += values.get(i).textSize() + 1;
            attachments += values.get(i).binaries.size();
        }
        ByteWriter out = new ByteWriter(size).put('4');
        if (attachments == 0) {
            out.put(type.digit);
        } else {
            out.put(type.binaryDigit).number(attachments).put('-');
        }
        if (!namespace.equals(ROOT)) {
            out.utf8(namespace).put(',');
        }
        if (ackId != NO_ACK) {
            out.number(ackId);
        }
        List<byte[]> data = attachments == 0 ? List.of() : new ArrayList<>(attachments);
        writeValues(out, data);
        Frame rest = null;
        for (int i = data.size() - 1; i >= 0; i--) {
            rest = version.binaryFrame(data.get(i)).followedBy(rest);
        }
        return out.toFrame(Frame.Kind.TEXT).followedBy(rest);
    }

    private void writeValues(ByteWriter out, List<byte[]> attachments) {
        if (type.carriesArray()) {
            out.put('[');
        }
        for (int i = 0; i < values.size(); i++) {
            if (i > 0) {
                out.put(',');
            }
            values.get(i).writeTo(out, data -> {
                out.ascii("{\"_placeholder\":true,\"num\":")
                        .number(attachments.size())
                        .put('}');
                attachments.add(data);
            });
        }
        if (type.carriesArray()) {
            out.put(']');
        }
    }
}
