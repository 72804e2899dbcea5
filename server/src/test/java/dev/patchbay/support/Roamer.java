package dev.patchbay.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.Patchbay;
import java.util.List;
import java.util.stream.Stream;

/** A client on any {@link Wire}, which keeps its key and offset over one link after another. */
final class Roamer {
    final Wire wire;
    final String namespace;
    final String user;

    Link link;
    Patchbay node;
    String id;
    String offset;

    private final TestServer server;
    private String key;
    private int links;

    Roamer(TestServer server, Wire wire, String namespace, String user) {
        this.server = server;
        this.wire = wire;
        this.namespace = namespace;
        this.user = user;
    }

    /** Connects anew, leaving any old link as it is, and returns whether the session was recovered. */
    boolean connectTo(Patchbay target) {
        node = server.use(target);
        link = wire.open(server, new Link.Request(namespace, user, ++links, key, offset));
        Link.Greeting greeting = link.greeting();
        id = greeting.id();
        key = greeting.key();
        keep(greeting.offset());
        return greeting.recovered();
    }

    Heard next() {
        Heard heard = link.next();
        keep(heard.offset());
        return heard;
    }

    /** Requires exactly these messages to come next, as {@link Heard#toString} words them. */
    void expect(String... messages) {
        expect(List.of(messages));
    }

    void expect(List<String> messages) {
        messages.forEach(message -> assertThat(next()).as(toString()).hasToString(message));
    }

    List<String> take(int count) {
        return Stream.generate(this::next).limit(count).map(Heard::toString).toList();
    }

    /** Sends a call, and does not wait for its answer. */
    void call(String callId, String event, String argument) {
        link.call(callId, event, argument, "");
    }

    /** Returns once the server has read all that was sent. It needs no handler, so it does not wait for any. */
    void flush() {
        link.pipe().ping();
        expect("PONG");
    }

    /** Proves that nothing else is on its way: the answer to a new call is the next thing to arrive. */
    void assertSilence() {
        call("silence", "echo", "");
        expect("REPLY silence ''");
    }

    @Override
    public String toString() {
        return user + " in " + namespace + " on " + wire;
    }

    private void keep(String newOffset) {
        if (newOffset != null) {
            offset = newOffset;
        }
    }
}
