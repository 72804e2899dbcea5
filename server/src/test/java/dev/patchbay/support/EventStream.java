package dev.patchbay.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

/** A Server-Sent Events response, read block by block. */
public final class EventStream {
    public final RawSocket socket;

    private String unread = "";

    public EventStream(RawSocket socket) {
        this.socket = socket;
        assertThat(socket.response()).startsWith("HTTP/1.1 200");
        assertThat(next()).startsWith("retry: ");
    }

    /** The next block's lines, joined by {@code |}, with {@link Quotes}. */
    public String next() {
        while (!unread.contains("\n\n")) {
            int size = Integer.parseInt(socket.readUntil("\r\n").strip(), 16);
            if (size == 0) {
                return "end";
            }
            unread += new String(socket.read(size + 2), 0, size, UTF_8);
        }
        String[] parts = unread.split("\n\n", 2);
        unread = parts[1];
        return Quotes.fromJson(parts[0]).replace('\n', '|');
    }
}
