package dev.patchbay.internal.wire;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A Socket.IO packet that waits for its attachments, and then puts each where its placeholder stands. */
final class Attachments {
    /** A placeholder has two keys, and this leaves room for any spacing that a client adds. */
    private static final int MAX_PLACEHOLDER_BYTES = 96;

    private final SocketIoPacket packet;
    private final byte[] @Nullable [] received;
    private int count;

    Attachments(SocketIoPacket packet, int expected) {
        this.packet = packet;
        this.received = new byte[expected][];
    }

    /** Returns the whole packet with the last attachment, and null before. */
    @Nullable
    SocketIoPacket add(byte[] data) {
        received[count++] = data;
        if (count < received.length) {
            return null;
        }
        List<Json.Binary> binaries = new ArrayList<>();
        packet.values().forEach(value -> findPlaceholders(value, binaries));
        if (binaries.size() < received.length) {
            throw new WireException("an attachment has no placeholder");
        }
        List<Json> values = Json.withBinaries(packet.values(), binaries);
        return new SocketIoPacket(packet.type(), packet.namespace(), packet.ackId(), values);
    }

    private void findPlaceholders(Json value, List<Json.Binary> binaries) {
        boolean inString = false;
        int open = -1;
        int at = value.start;
        while (at < value.end) {
            byte next = value.bytes[at++];
            if (inString) {
                at += next == '\\' ? 1 : 0;
                inString = next != '"';
            } else if (next == '"') {
                inString = true;
            } else if (next == '{') {
                open = at - 1;
            } else if (next == '}') {
                // Only an object with none inside it can be a placeholder.
                if (open >= 0 && at - open <= MAX_PLACEHOLDER_BYTES) {
                    claim(new Json(value.bytes, open, at, List.of()), binaries);
                }
                open = -1;
            }
        }
    }

    private void claim(Json object, List<Json.Binary> binaries) {
        Map<String, Json> fields = object.fields();
        if (!String.valueOf(fields.get("_placeholder")).equals("true")) {
            return;
        }
        String digits = String.valueOf(fields.get("num"));
        int index = digits.matches("\\d{1,9}") ? Integer.parseInt(digits) : received.length;
        byte[] data = index < received.length ? received[index] : null;
        if (data == null) {
            throw new WireException("a placeholder names no attachment, or one that is taken");
        }
        // One use each: else a small packet could multiply a large attachment.
        received[index] = null;
        binaries.add(new Json.Binary(object.start, object.end, data));
    }
}
