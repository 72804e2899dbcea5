package dev.patchbay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.patchbay.support.Http;
import dev.patchbay.support.PollingClient;
import dev.patchbay.support.RawSocket;
import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LimitsTest {
    @RegisterExtension
    final TestServer server = new TestServer();

    private final CountDownLatch release = new CountDownLatch(1);
    private final BlockingQueue<DisconnectReason> reasons = new LinkedBlockingQueue<>();
    private final AtomicInteger handled = new AtomicInteger();

    /** F24. */
    @Test
    void aMessageMayBeAsLargeAsTheLimitAndNoLarger() {
        start(limits -> {});
        String fitting = "'" + "x".repeat(1_000_000 - "421['echo','']".length()) + "'";
        SocketIoClient client = server.connect();
        PollingClient polling = new PollingClient(server.http());

        assertThat(client.call("'echo'," + fitting)).isEqualTo(fitting);
        assertThat(polling.post("421['echo'," + fitting + "]").status()).isEqualTo(200);

        assertThat(client.send("421['echo', " + fitting + "]").next())
                .isEqualTo("close 1009 the message is too large (limits.messageBytes is 1000000)");
        assertThat(polling.post("421['echo', " + fitting + "]").summary())
                .startsWith("413")
                .contains("limits.messageBytes");
        assertThat(List.of(Wait.next(reasons), Wait.next(reasons))).containsOnly(DisconnectReason.MESSAGE_TOO_LARGE);
    }

    @Test
    void depthAttachmentsAndNamesAreBounded() {
        start(limits -> limits.jsonDepth(2).attachments(1).nameLength(16));

        assertThat(server.connect().call("'echo',[[1]]")).isEqualTo("[[1]]");
        assertThat(server.connect().emit("'echo',[[[1]]]").next()).contains("close 1002", "limits.jsonDepth is 2");
        assertThat(server.connect().send("452-['echo']").next()).contains("close 1009", "limits.attachments is 1");
        assertThat(server.connect().call("'join','" + "r".repeat(17) + "'")).contains("limits.nameLength is 16");
    }

    @ParameterizedTest
    @ValueSource(strings = {"000a", "007f", "0085", "009b"})
    void aNameHoldsNoControlCharacter(String code) {
        start(limits -> {});

        assertThat(server.connect().call("'join','a\\u" + code + "b'")).contains("control character", "400");
    }

    @Test
    void whatOneClientHoldsIsBounded() {
        Namespace root = start(limits ->
                limits.roomsPerClient(1).tasksPerClient(1).questionsPerClient(1).namespacesPerConnection(1));
        SocketIoClient client = server.connect();

        assertThat(client.call("'join','a'")).isEmpty();
        assertThat(client.call("'join','a'")).isEmpty();
        assertThat(client.call("'join','b'")).contains("limits.roomsPerClient is 1", "429");
        root.join("c");
        assertThat(client.next()).contains("applicationError", "limits.roomsPerClient");

        assertThat(client.emit("'task'").call("'task'")).contains("limits.tasksPerClient is 1");
        assertThat(client.send("40/other,").next()).contains("limits.namespacesPerConnection is 1");

        root.ask(Wait.PATIENCE, "first");
        assertThat(Wait.result(root.ask(Wait.PATIENCE, "second")).unanswered()).containsExactly(client.id());
    }

    @Test
    void connectionsAreBoundedAndAClosedOneMakesRoom() {
        start(limits -> limits.connections(1));
        SocketIoClient first = server.connect();

        assertThat(server.http().get("/socket.io/?EIO=4&transport=polling").summary())
                .contains("503", "limits.connections is 1");
        first.close();
        Wait.untilEqual(
                () -> server.http().get("/socket.io/?EIO=4&transport=polling").status(), 200);
    }

    @Test
    void aHandshakeThatStallsIsEnded() {
        start(limits -> limits.handshakeTimeout(Duration.ofSeconds(3)));
        SocketIoClient neverJoins = server.engine();
        SocketIoClient joins = server.connect();
        RawSocket halfARequest = server.closeLater(RawSocket.plain(server.port()));
        halfARequest
                .write("POST / HTTP/1.1\r\nContent-Length: 9\r\nExpect: 100-continue\r\n\r\n".getBytes(UTF_8))
                .readUntil("\r\n\r\n");

        server.advance(Duration.ofSeconds(3));

        assertThat(neverJoins.next()).contains("close 1008", "limits.handshakeTimeout");
        assertThat(halfARequest.readToEnd()).contains("408", "limits.handshakeTimeout");
        joins.assertSilence();
    }

    @Test
    void aFullInboundQueueHoldsBackThePostAndLosesNothing() {
        start(limits -> limits.inboundBytes(1000));
        PollingClient client = new PollingClient(server.http());
        String flood = String.join("\u001e", Collections.nCopies(20, "42[\"block\"]"));

        CompletableFuture<Http.Reply> post =
                server.http().begin("POST", client.target("polling"), flood.getBytes(UTF_8));
        Wait.untilEqual(handled::get, 1);
        server.connect().assertSilence();
        assertThat(post).isNotDone();

        release.countDown();
        assertThat(Wait.result(post).text()).isEqualTo("ok");
        Wait.untilEqual(handled::get, 20);
    }

    @Test
    void aFloodOnAWebSocketIsSlowedAndLosesNothing() {
        start(limits -> limits.inboundBytes(100_000));
        SocketIoClient client = server.connect();
        String event = "'block','" + "x".repeat(100_000) + "'";
        AtomicInteger sent = new AtomicInteger();

        CompletableFuture<Void> flood = CompletableFuture.runAsync(
                () -> IntStream.range(0, 1000).forEach(n -> {
                    client.emit(event);
                    sent.incrementAndGet();
                }),
                job -> new Thread(job).start());
        await().during(Duration.ofMillis(500)).until(() -> sent.get() > 0 && !flood.isDone());

        assertThat(sent).hasValueLessThan(500);
        assertThat(server.connect().call("'echo',1")).as("a neighbour").isEqualTo("1");
        release.countDown();
        Wait.untilEqual(handled::get, 1000);
    }

    /** F25. */
    @Test
    void aClientThatStopsReadingLosesVolatileEventsThenIsClosedAndDisturbsNobody() {
        Namespace root = start(limits -> limits.outboundBytes(1 << 20));
        SocketIoClient stalled = server.connect();
        SocketIoClient reader = server.connect();
        String text = "x".repeat(100_000);

        for (int n = 0; n < 300; n++) {
            root.asVolatile().emit("volatile", text);
            assertThat(reader.next()).startsWith("42['volatile'");
        }
        assertThat(reasons).isEmpty();
        for (int n = 0; n < 100; n++) {
            root.emit("firm", n, text);
            assertThat(reader.next()).startsWith("42['firm'," + n + ",");
        }

        assertThat(Wait.next(reasons)).isEqualTo(DisconnectReason.SLOW_READER);
        List<String> received = Stream.generate(stalled::next)
                .takeWhile(frame -> {
                    assertThat(frame)
                            .matches(next ->
                                    !next.startsWith("close") || next.contains("1013 the client reads too slowly"));
                    return !frame.startsWith("close");
                })
                .map(frame -> frame.substring(0, 16))
                .toList();
        assertThat(received.stream().filter(frame -> frame.contains("volatile")))
                .hasSizeBetween(1, 299);
    }

    private Namespace start(Consumer<Limits> limits) {
        server.closeLater(release::countDown);
        return server.start(app -> app.limits(limits)
                        .namespace("/other", other -> {})
                        .namespace("/", root -> {
                            root.reply("echo", Payload.class, (call, value) -> value);
                            root.on(
                                    "join",
                                    String.class,
                                    (call, room) -> call.client().join(room));
                            root.task("task", task -> release.await(20, TimeUnit.SECONDS));
                            root.on("block", call -> {
                                handled.incrementAndGet();
                                release.await();
                            });
                            root.onDisconnect((client, reason) -> reasons.add(reason));
                        }))
                .namespace("/");
    }
}
