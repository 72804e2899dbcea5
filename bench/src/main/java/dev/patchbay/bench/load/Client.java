package dev.patchbay.bench.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;

/** One connection. It deals with greetings and heartbeats, and passes every other message to its inbox. */
final class Client {
    final Dialect dialect;

    private final String auth;
    private final Carrier carrier;
    private final CompletableFuture<Void> admitted = new CompletableFuture<>();
    private Inbox inbox = Client::refuse;
    private String welcome = "";
    private long calls;

    Client(Dialect dialect) {
        this(dialect, "");
    }

    /** With the JSON that a Socket.IO client puts in its connect packet. */
    Client(Dialect dialect, String auth) {
        this.dialect = dialect;
        this.auth = auth;
        this.carrier = switch (dialect) {
            case SSE -> new EventStreamCarrier(this);
            case LONG_POLLING -> new PollingCarrier(this);
            default -> new WebSocketCarrier(this);
        };
    }

    CompletableFuture<Void> connect(Network network, int port) {
        carrier.open(network, port);
        return admitted;
    }

    /** The message that answered its request to be let in. */
    String welcome() {
        return welcome;
    }

    /** Completes with the reply, for a client that gets nothing else meanwhile. */
    CompletableFuture<String> ask(String event, String argument) {
        CompletableFuture<String> reply = new CompletableFuture<>();
        listen((bytes, from, to) -> {
            listen(Client::refuse);
            reply.complete(new String(bytes, from, to - from, UTF_8));
        });
        call(event, argument);
        return reply;
    }

    /** Completes when the client is in all these rooms. */
    CompletableFuture<Void> join(List<String> rooms) {
        CompletableFuture<Void> joined = new CompletableFuture<>();
        AtomicInteger awaited = new AtomicInteger(rooms.size());
        listen((bytes, from, to) -> {
            Payloads.checkAgreed(bytes, from, to);
            if (awaited.decrementAndGet() == 0) {
                listen(Client::refuse);
                joined.complete(null);
            }
        });
        rooms.forEach(room -> call("join", '"' + room + '"'));
        return joined;
    }

    void listen(Inbox next) {
        inbox = next;
    }

    void call(String event, String argument) {
        carrier.send(dialect.call(calls++, event, argument));
    }

    /** Has the server broadcast to the room. Socket.IO only. */
    void shout(String room, String payload) {
        carrier.send("42[\"shout\",\"" + room + "\"," + payload + "]");
    }

    void onOpen() {
        boolean isGreeted = dialect.isSocketIo() || dialect == Dialect.SOCK_RPC;
        if (!isGreeted) {
            admitted.complete(null);
        }
    }

    void onMessage(byte[] bytes, int from, int to) {
        if (dialect.isSocketIo() && bytes[from] == '0') {
            carrier.send("40" + auth);
        } else if (dialect.isSocketIo() && bytes[from] == '2') {
            carrier.send("3");
        } else if (admitted.isDone()) {
            inbox.accept(bytes, from, to);
        } else {
            welcome = new String(bytes, from, to - from, UTF_8);
            admitted.complete(null);
        }
    }

    private static void refuse(byte[] bytes, int from, int to) {
        throw Payloads.wrong("no message", bytes, from, to);
    }
}
