package dev.patchbay.bench.load;

import io.netty.buffer.ByteBuf;
import io.netty.handler.codec.http.HttpMethod;

/** Server-Sent Events. Each {@code data} line is a message. */
final class EventStreamCarrier extends HttpSocket implements Carrier {
    private final Client client;
    private final Input input = new Input();

    EventStreamCarrier(Client client) {
        this.client = client;
    }

    @Override
    public void open(Network network, int port) {
        connect(network, port);
    }

    @Override
    public void send(String text) {
        throw new IllegalStateException("an event stream cannot send");
    }

    @Override
    void onConnected() {
        request(HttpMethod.GET, client.dialect.path, "");
    }

    @Override
    void onContent(ByteBuf piece, boolean last) {
        client.onOpen();
        input.read(piece, this::readLines);
    }

    private int readLines(byte[] bytes, int end) {
        int start = 0;
        for (int at = 0; at < end; at++) {
            if (bytes[at] == '\n') {
                if (bytes[start] == 'd') {
                    client.onMessage(bytes, start, at);
                }
                start = at + 1;
            }
        }
        return start;
    }
}
