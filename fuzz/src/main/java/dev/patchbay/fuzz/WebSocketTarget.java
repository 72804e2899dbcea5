package dev.patchbay.fuzz;

import dev.patchbay.internal.wire.WebSocketReader;
import dev.patchbay.internal.wire.WireException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The frame reader and its decompression: the outcome must not depend on where the input is split. */
public final class WebSocketTarget {
    private static final int MAX_BYTES = 2_000;

    private WebSocketTarget() {}

    public static void fuzzerTestOneInput(byte[] input) {
        if (input.length > 0 && !read(input, 1 + (input[0] & 0x0f)).equals(read(input, input.length))) {
            throw new AssertionError("splitting the input changed the outcome");
        }
    }

    private static List<String> read(byte[] input, int step) {
        List<String> seen = new ArrayList<>();
        WebSocketReader reader = new WebSocketReader(new Recorder(seen), MAX_BYTES, true);
        try {
            for (int at = 1; at < input.length; at += step) {
                reader.read(ByteBuffer.wrap(input, at, Math.min(step, input.length - at)));
            }
        } catch (WireException refused) {
            seen.add(refused.getMessage());
        }
        return seen;
    }

    private record Recorder(List<String> seen) implements WebSocketReader.Listener {
        @Override
        public void onMessage(byte[] payload, boolean binary) {
            if (payload.length > MAX_BYTES) {
                throw new AssertionError("a message passed the limit");
            }
            seen.add(binary + Arrays.toString(payload));
        }

        @Override
        public void onPing(byte[] payload) {
            seen.add(Arrays.toString(payload));
        }

        @Override
        public void onPong() {
            seen.add("pong");
        }

        @Override
        public void onClose(int code) {
            seen.add("close " + code);
        }
    }
}
