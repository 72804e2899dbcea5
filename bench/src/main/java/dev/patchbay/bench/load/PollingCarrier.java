package dev.patchbay.bench.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.handler.codec.http.HttpMethod;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Engine.IO 4's long polling: one socket that polls, and one that posts. */
final class PollingCarrier implements Carrier {
    private static final String SEPARATOR = "\u001e";
    private static final Pattern SESSION = Pattern.compile("\"sid\":\"([\\w-]+)\"");

    private final Client client;
    private final Polls polls = new Polls();
    private final Posts posts = new Posts();
    private String target;

    PollingCarrier(Client client) {
        this.client = client;
        this.target = client.dialect.path;
    }

    @Override
    public void open(Network network, int port) {
        polls.connect(network, port);
        posts.connect(network, port);
    }

    @Override
    public void send(String text) {
        posts.waiting.add(text);
        posts.postWaiting();
    }

    private final class Polls extends HttpSocket {
        private final Input input = new Input();

        @Override
        void onConnected() {
            request(HttpMethod.GET, target, "");
        }

        @Override
        void onContent(ByteBuf piece, boolean last) {
            input.read(piece, (bytes, end) -> last ? readPackets(bytes, end) : 0);
            if (last) {
                request(HttpMethod.GET, target, "");
            }
        }

        private int readPackets(byte[] bytes, int end) {
            if (bytes[0] == '0') {
                target += "&sid="
                        + SESSION.matcher(new String(bytes, 0, end, UTF_8))
                                .results()
                                .findFirst()
                                .orElseThrow()
                                .group(1);
            }
            int start = 0;
            for (int at = 0; at <= end; at++) {
                if (at == end || bytes[at] == SEPARATOR.charAt(0)) {
                    client.onMessage(bytes, start, at);
                    start = at + 1;
                }
            }
            return end;
        }
    }

    private final class Posts extends HttpSocket {
        /** Bounded by the requests that a workload has in flight. */
        private final List<String> waiting = new ArrayList<>();

        private boolean isFree;

        @Override
        void onConnected() {
            isFree = true;
            postWaiting();
        }

        @Override
        void onContent(ByteBuf piece, boolean last) {
            isFree = last;
            postWaiting();
        }

        void postWaiting() {
            if (isFree && !waiting.isEmpty()) {
                isFree = false;
                request(HttpMethod.POST, target, String.join(SEPARATOR, waiting));
                waiting.clear();
            }
        }
    }
}
