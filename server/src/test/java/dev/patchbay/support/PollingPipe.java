package dev.patchbay.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Engine.IO's long polling as a {@link Pipe}. No poll is open unless the test is reading. */
final class PollingPipe implements Pipe {
    private final Http http;
    private final String sid;
    private final Deque<String> unread = new ArrayDeque<>();
    private Pipe upgraded;

    PollingPipe(TestServer server, String query) {
        http = server.http();
        String handshake =
                http.get("/socket.io/?EIO=4&transport=polling" + query).text();
        sid = Link.parse(handshake.substring(1)).stringField("sid");
        unread.add(handshake);
    }

    /** Moves to a WebSocket, as the stock client does soon after it connects. */
    void upgrade(TestServer server) {
        upgraded = Pipe.socket(server, target("websocket"));
        upgraded.send("2probe");
        assertThat(upgraded.next()).isEqualTo("3probe");
        upgraded.send("5");
    }

    @Override
    public void send(String message) {
        if (upgraded == null) {
            http.post(target("polling"), message);
        } else {
            upgraded.send(message);
        }
    }

    @Override
    public String next() {
        if (unread.isEmpty()) {
            unread.addAll(upgraded == null ? poll() : List.of(upgraded.next()));
        }
        return unread.remove();
    }

    @Override
    public void ping() {
        throw new UnsupportedOperationException("long polling has no ping frames");
    }

    /** The response is not awaited, because the server holds it for a last poll that never comes. */
    @Override
    public void drop() {
        http.begin("POST", target("polling"), new byte[] {'1'});
    }

    private List<String> poll() {
        Http.Reply reply = http.get(target("polling"));
        assertThat(reply.status()).isIn(200, 400);
        return reply.status() == 200 ? List.of(reply.text().split("\u001e", -1)) : List.of(CLOSED);
    }

    private String target(String transport) {
        return "/socket.io/?EIO=4&transport=" + transport + "&sid=" + sid;
    }
}
