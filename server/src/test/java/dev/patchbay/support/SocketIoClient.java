package dev.patchbay.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.internal.wire.Json;

/** Socket.IO 4 over a {@link RawSocket}. Tests write and read its JSON with single quotes, to stay readable. */
public final class SocketIoClient implements AutoCloseable {
    public static final String TARGET = "/socket.io/?EIO=4&transport=websocket";

    public final RawSocket socket;

    private String prefix = "";
    private Json welcome;
    private int lastAckId;

    public SocketIoClient(RawSocket socket) {
        this.socket = socket;
        assertThat(socket.next()).startsWith("0{");
    }

    public static SocketIoClient open(int port, String... headers) {
        return new SocketIoClient(RawSocket.open(port, TARGET, headers));
    }

    /** Joins a namespace, which later calls and emits then go to. */
    public SocketIoClient join(String namespace, String auth) {
        prefix = namespace.equals("/") ? "" : namespace + ",";
        String answer = send("40" + prefix + auth).socket.next();
        assertThat(answer).startsWith("40" + prefix + "{");
        welcome = Json.parse(answer.substring(2 + prefix.length()).getBytes(UTF_8), 8);
        return this;
    }

    public String id() {
        return welcome("sid");
    }

    /** A field of the answer to the last join. */
    public String welcome(String field) {
        return welcome.stringField(field);
    }

    public SocketIoClient send(String packet) {
        socket.send(Quotes.toJson(packet));
        return this;
    }

    public SocketIoClient emit(String values) {
        return send("42" + prefix + "[" + values + "]");
    }

    /** Sends an event that wants an ack, and returns the ack's id. */
    public int begin(String values) {
        send("42" + prefix + ++lastAckId + "[" + values + "]");
        return lastAckId;
    }

    /** Sends an event, requires the next packet to be its ack, and returns what is inside the ack's array. */
    public String call(String values) {
        String start = "43" + prefix + begin(values) + "[";
        String ack = next();
        assertThat(ack).startsWith(start);
        return ack.substring(start.length(), ack.length() - 1);
    }

    public String next() {
        return Quotes.fromJson(socket.next());
    }

    /** Proves that nothing else is on its way: the answer to a new call is the next thing to arrive. */
    public void assertSilence() {
        assertThat(call("'no such event'")).contains("'code':404");
    }

    @Override
    public void close() {
        socket.close();
    }
}
