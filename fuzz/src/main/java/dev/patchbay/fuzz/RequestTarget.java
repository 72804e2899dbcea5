package dev.patchbay.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Paths, queries, cookies, origins, forwarded addresses and bodies, through the router to every endpoint. */
public final class RequestTarget {
    private static final List<String> HEADERS = List.of(
            "cookie",
            "authorization",
            "origin",
            "x-forwarded-for",
            "x-forwarded-host",
            "last-event-id",
            "sec-websocket-protocol",
            "upgrade");
    private static final List<String> PATHS = List.of("", "/socket.io/", "/_ws", "/ws", "/rpc", "/events", "/users/");
    private static final LocalServer SERVER = new LocalServer();

    private RequestTarget() {}

    /** The input's lines are the target, the body, and then the values of some headers. */
    public static void fuzzerTestOneInput(byte[] input) {
        if (input.length == 0) {
            return;
        }
        String[] lines = (new String(input, 1, input.length - 1, ISO_8859_1) + "\n").split("\n", -1);
        List<Map.Entry<String, String>> headers = new ArrayList<>();
        for (int i = 2; i < Math.min(lines.length, HEADERS.size() + 2); i++) {
            if (!lines[i].isEmpty()) {
                headers.add(Map.entry(HEADERS.get(i - 2), lines[i]));
            }
        }
        String target = PATHS.get((input[0] & 0x7f) % PATHS.size()) + lines[0];
        SERVER.request(input[0] < 0 ? "POST" : "GET", target, headers, lines[1].getBytes(ISO_8859_1), List.of());
    }
}
