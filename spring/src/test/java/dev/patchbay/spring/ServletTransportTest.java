package dev.patchbay.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.AppConfig;
import dev.patchbay.DisconnectReason;
import dev.patchbay.Namespace;
import dev.patchbay.Patchbay;
import dev.patchbay.Payload;
import dev.patchbay.Response;
import dev.patchbay.support.EventStream;
import dev.patchbay.support.Http;
import dev.patchbay.support.JsonSocket;
import dev.patchbay.support.RawSocket;
import dev.patchbay.support.Wait;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.ConfigurableApplicationContext;

/** Tomcat has one thread and Patchbay one loop here, so a test stalls if anything holds either. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ServletTransportTest {
    private static final String LARGE = "x".repeat(100_000);

    /** More than the sockets' buffers can hide. */
    private static final int MANY = 600;

    private final Map<String, CompletableFuture<DisconnectReason>> ends = new ConcurrentHashMap<>();
    private final BlockingQueue<String> arrivals = new LinkedBlockingQueue<>();
    private final CompletableFuture<Void> gate = new CompletableFuture<>();
    private final List<RawSocket> sockets = new ArrayList<>();
    private ConfigurableApplicationContext app;
    private Namespace root;
    private Http http;

    @BeforeAll
    void start() {
        app = Apps.bare(this::declare)
                .run(
                        "--server.servlet.context-path=/shop",
                        "--server.tomcat.threads.max=1",
                        "--server.tomcat.threads.min-spare=1",
                        "--patchbay.event-loops=1",
                        "--patchbay.limits.message-bytes=200000",
                        "--patchbay.limits.outbound-bytes=16MB",
                        "--patchbay.limits.handshake-timeout=3s");
        root = app.getBean(Patchbay.class).namespace("/");
        http = new Http(Apps.port(app));
    }

    private void declare(AppConfig config) {
        config.get("/large", request -> LARGE.repeat(100));
        config.get(
                "/cookies",
                request -> Response.of(201)
                        .withHeader("Set-Cookie", "a=1")
                        .withHeader("Set-Cookie", "b=2")
                        .withBody("made"));
        config.namespace("/", namespace -> {
            namespace.reply("echo", Payload.class, (call, value) -> value);
            namespace.reply("wait", call -> gate.thenApply(open -> "through").join());
            namespace.onConnect(client -> {
                client.join("room " + client.id());
                if (client.handshake().query("watched") != null) {
                    arrivals.add(client.id());
                }
            });
            namespace.onDisconnect((client, reason) -> endOf(client.id()).complete(reason));
        });
    }

    @AfterAll
    void stop() {
        app.close();
    }

    @AfterEach
    void disconnect() {
        sockets.forEach(RawSocket::close);
        sockets.clear();
    }

    @ParameterizedTest
    @ValueSource(strings = {"/ws", "/events"})
    void aReaderThatPausesLosesNothingAndHoldsNobodyUp(String path) {
        Peer paused = connect(path);

        for (int number = 0; number < 100; number++) {
            emit(paused, number + LARGE);
        }
        assertOthersAreServed();

        for (int number = 0; number < 100; number++) {
            assertThat(paused.next.get()).contains("'" + number + LARGE + "'");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"/ws", "/events"})
    void aReaderThatFallsTooFarBehindIsClosed(String path) {
        Peer stalled = connect(path);

        for (int sent = 0; sent < MANY; sent++) {
            emit(stalled, LARGE);
        }

        assertThat(Wait.result(endOf(stalled.id))).isEqualTo(DisconnectReason.SLOW_READER);
        assertOthersAreServed();
    }

    @Test
    void aSenderThatOutrunsItsHandlerIsHeldBackAndLosesNothing() {
        Peer eager = connect("/ws");
        AtomicInteger sent = new AtomicInteger();
        new Thread(() -> {
                    for (; sent.get() < MANY; sent.incrementAndGet()) {
                        new JsonSocket(eager.socket).send("{'identifier':'wait','arguments':'" + LARGE + "'}");
                    }
                })
                .start();

        AtomicInteger seen = new AtomicInteger(-1);
        Awaitility.await()
                .pollInterval(Duration.ofMillis(300))
                .atMost(Wait.PATIENCE)
                .until(() -> seen.getAndSet(sent.get()) == sent.get());
        assertThat(sent.get()).isLessThan(MANY);
        assertOthersAreServed();

        gate.complete(null);
        for (int replies = 0; replies < MANY; replies++) {
            assertThat(eager.next.get()).contains("through");
        }
    }

    @Test
    void aLargeResponseWaitsForItsReaderWithoutAThread() {
        RawSocket unread = plain().get("/shop/large");
        assertThat(unread.response()).startsWith("HTTP/1.1 200");

        assertOthersAreServed();
        assertThat(http.get("/shop/large").text().length()).isEqualTo(10_000_000);
    }

    @Test
    void aBodyMayArriveInPiecesButNotTakeForEver() {
        String head = "POST /shop/rpc HTTP/1.1\r\nHost: here\r\nContent-Length: 53\r\n\r\n{\"jsonrpc\":\"2.0\",";
        RawSocket slow = plain().write(head.getBytes(UTF_8));
        RawSocket stuck = plain().write(head.getBytes(UTF_8));
        assertOthersAreServed();

        slow.write("\"id\":1,\"method\":\"echo\",\"params\":[7]}".getBytes(UTF_8));

        assertThat(slow.readUntil("}")).contains("\"result\":7");
        assertThat(stuck.readUntil("}")).contains("handshakeTimeout");
    }

    @Test
    void whatIsTooLargeIsRefusedByTheLimitsName() {
        Peer client = connect("/ws");
        client.socket.send(LARGE.repeat(3));
        assertThat(client.next.get()).startsWith("close 1009").contains("messageBytes");
        assertThat(client.socket.readToEnd()).isEmpty();

        assertThat(http.post("/shop/rpc", LARGE.repeat(3)).summary())
                .startsWith("413")
                .contains("messageBytes");

        String chunked = "POST /shop/rpc HTTP/1.1\r\nHost: here\r\nTransfer-Encoding: chunked\r\n\r\n"
                + (Integer.toHexString(LARGE.length()) + "\r\n" + LARGE + "\r\n").repeat(3) + "0\r\n\r\n";
        assertThat(plain().write(chunked.getBytes(UTF_8)).readToEnd()).startsWith("HTTP/1.1 413");
    }

    @Test
    void controlFramesAreAnswered() {
        Peer client = connect("/ws");

        assertThat(client.socket.sendFrame(0x89, "there?".getBytes(UTF_8)).next())
                .isEqualTo("pong there?");
        assertThat(client.socket.sendFrame(0x88, new byte[0]).next()).startsWith("close 1000");
        assertThat(client.socket.readToEnd()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"/ws", "/events"})
    void aBrokenConnectionEndsItsClient(String path) {
        Peer client = connect(path);

        client.socket.reset();

        // Tomcat learns that a response's reader has gone only by writing to it.
        Wait.until(
                () -> {
                    emit(client, "anyone?");
                    return endOf(client.id).isDone();
                },
                ended -> ended);
        assertThat(endOf(client.id).join()).isEqualTo(DisconnectReason.CONNECTION_LOST);
    }

    @Test
    void aWebSocketCanBeRefused() {
        assertThat(plain().upgrade("/shop/ws", "Origin: https://other.example").readUntil("}"))
                .contains("origin is not allowed");
        assertThat(plain().get("/shop/ws", "Upgrade: websocket", "Connection: Upgrade")
                        .response())
                .startsWith("HTTP/1.1 426")
                .contains("Sec-WebSocket-Version: 13");
    }

    @Test
    void aRoutesStatusAndHeadersArrive() {
        Http.Reply reply = http.get("/shop/cookies");

        assertThat(reply.summary()).isEqualTo("201 made");
        assertThat(reply.header("Content-Length")).isEqualTo("4");
        assertThat(reply.response().headers().allValues("Set-Cookie")).containsExactly("a=1", "b=2");
    }

    private record Peer(String id, RawSocket socket, Supplier<String> next) {}

    private Peer connect(String path) {
        RawSocket socket = plain();
        String target = "/shop" + path + "?watched";
        Supplier<String> next = path.equals("/ws")
                ? new JsonSocket(socket.upgrade(target))::next
                : new EventStream(socket.get(target))::next;
        return new Peer(Wait.next(arrivals), socket, next);
    }

    private RawSocket plain() {
        RawSocket socket = RawSocket.plain(http.port());
        sockets.add(socket);
        return socket;
    }

    private void emit(Peer peer, String text) {
        Wait.result(root.to("room " + peer.id).emit("news", text));
    }

    private CompletableFuture<DisconnectReason> endOf(String id) {
        return ends.computeIfAbsent(id, any -> new CompletableFuture<>());
    }

    private void assertOthersAreServed() {
        assertThat(new JsonSocket(connect("/ws").socket).ask("{'identifier':'echo','arguments':1}"))
                .contains("'data':1");
    }
}
