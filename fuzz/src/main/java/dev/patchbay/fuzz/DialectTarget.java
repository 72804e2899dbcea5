package dev.patchbay.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The message readers of the four WebSocket dialects, with the hub and some handlers behind them. */
public final class DialectTarget {
    private static final List<String> TARGETS = List.of(
            "/socket.io/?EIO=4&transport=websocket", "/socket.io/?EIO=3&transport=websocket", "/_ws", "/ws", "/rpc");
    private static final LocalServer SERVER = new LocalServer();

    private DialectTarget() {}

    /** The input's lines are the messages. One that is not UTF-8 is sent as binary. */
    public static void fuzzerTestOneInput(byte[] input) {
        if (input.length == 0) {
            return;
        }
        List<byte[]> messages = Stream.of(new String(input, 1, input.length - 1, ISO_8859_1).split("\n", 8))
                .map(line -> line.getBytes(ISO_8859_1))
                .toList();
        SERVER.request(
                "GET",
                TARGETS.get((input[0] & 0xff) % TARGETS.size()),
                List.of(Map.entry("upgrade", "websocket")),
                new byte[0],
                messages);
    }
}
