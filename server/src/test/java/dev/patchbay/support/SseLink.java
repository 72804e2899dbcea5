package dev.patchbay.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;

/** Server-Sent Events as a {@link Link}. A resumed stream has no greeting, so an event must be waiting for it. */
final class SseLink implements Link {
    private final EventStream stream;
    private Map<String, String> peeked;

    SseLink(RawSocket socket, Request request) {
        String resume = request.key() == null ? "" : "&lastEventId=" + request.key() + "." + request.offset();
        stream = new EventStream(socket.get("/events" + request.query() + resume));
    }

    @Override
    public Greeting greeting() {
        Map<String, String> first = nextBlock();
        assertThat(first).containsKey("id");
        String[] id = first.get("id").split("\\.", 2);
        if (!first.containsKey("event") || first.get("event").equals("patchbay:gap")) {
            return new Greeting(null, id[0], id[1], false);
        }
        peeked = first;
        return new Greeting(null, id[0], null, true);
    }

    @Override
    public Heard next() {
        Map<String, String> block = peeked == null ? nextBlock() : peeked;
        peeked = null;
        if (block.isEmpty()) {
            return Heard.CLOSED;
        }
        // Several arguments come as an array.
        String first = block.get("data").replaceFirst("^\\[([^,]*),.*", "$1");
        return new Heard(
                Heard.Kind.EVENT, block.get("event"), first, block.get("id").split("\\.", 2)[1]);
    }

    @Override
    public void call(String id, String event, String argument, String members) {
        throw oneWay();
    }

    @Override
    public void cancel(String id) {
        throw oneWay();
    }

    @Override
    public Pipe pipe() {
        throw oneWay();
    }

    @Override
    public void drop() {
        stream.socket.reset();
    }

    /** Empty once the stream has ended. */
    private Map<String, String> nextBlock() {
        String block;
        try {
            block = Pipe.orClosed(stream::next);
        } catch (IndexOutOfBoundsException cutInAChunk) {
            return Map.of();
        }
        Map<String, String> fields = new HashMap<>();
        for (String line : block.split("\\|", -1)) {
            String[] field = line.split(": ", 2);
            if (field.length == 2) {
                fields.put(field[0], field[1]);
            }
        }
        return fields;
    }

    private static UnsupportedOperationException oneWay() {
        return new UnsupportedOperationException("an event stream goes one way");
    }
}
