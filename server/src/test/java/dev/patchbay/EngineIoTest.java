package dev.patchbay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.internal.model.Unavailable;
import dev.patchbay.support.PollingClient;
import dev.patchbay.support.RawSocket;
import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EngineIoTest {
    @RegisterExtension
    final TestServer server = new TestServer();

    private final BlockingQueue<DisconnectReason> reasons = new LinkedBlockingQueue<>();
    private Namespace root;

    @BeforeEach
    void start() {
        root = server.start(app -> {
                    app.namespace("/", config -> {
                        config.reply("echo", Payload.class, (call, value) -> value)
                                .inline();
                        config.reply("id", call -> call.client().id());
                        config.onDisconnect((client, reason) -> reasons.add(reason));
                    });
                    app.namespace(
                            "/unavailable",
                            config -> config.authenticate(handshake -> {
                                throw new Unavailable("come back later");
                            }));
                })
                .namespace("/");
    }

    @Test
    void theServerPingsAVersion4ClientAndClosesASilentOne() {
        SocketIoClient client = server.connect();
        for (int beat = 0; beat < 3; beat++) {
            server.advance(Duration.ofSeconds(25));
            assertThat(client.next()).isEqualTo("2");
            client.send("3").assertSilence();
        }

        server.advance(Duration.ofSeconds(25));
        server.advance(Duration.ofMillis(19_999));
        assertThat(Wait.result(root.clients()).clients()).hasSize(1);
        server.advance(Duration.ofMillis(1));

        assertThat(List.of(client.next(), client.next())).containsExactly("2", "close 1001 no answer to a heartbeat");
    }

    @Test
    void aVersion3ClientPingsAndIsClosedWhenItStops() {
        SocketIoClient client = new SocketIoClient(server.socket("/socket.io/?EIO=3&transport=websocket"));
        assertThat(client.next()).isEqualTo("40");

        server.advance(Duration.ofSeconds(44));
        assertThat(client.send("2").next()).isEqualTo("3");
        server.advance(Duration.ofSeconds(44));
        assertThat(client.send("2").next()).isEqualTo("3");
        server.advance(Duration.ofSeconds(45));

        assertThat(client.next()).startsWith("close 1001");
    }

    @Test
    void aPollingClientsIdIsNotTheKeyToItsSession() {
        String handshake =
                server.http().get("/socket.io/?EIO=3&transport=polling").text();
        String id = Wait.until(() -> root.clients().join().clients(), clients -> !clients.isEmpty())
                .get(0)
                .id();

        assertThat(handshake).contains("sid").doesNotContain(id);
        assertThat(server.http()
                        .get("/socket.io/?EIO=3&transport=polling&sid=" + id)
                        .summary())
                .contains("400", "Session ID unknown");
    }

    @Test
    void version2SessionIdsCanBeExposedAndThePathMoved() {
        Namespace moved = server.start(app -> app.namespace("/", config -> {}).socketIo(socketIo -> {
                    socketIo.exposeV2SessionIds();
                    socketIo.path("/live");
                }))
                .namespace("/");

        String handshake = server.http().get("/live/?EIO=3&transport=polling").text();

        assertThat(handshake)
                .contains(Wait.result(moved.clients()).clients().get(0).id());
        assertThat(server.http().get("/socket.io/?EIO=3&transport=polling").status())
                .isEqualTo(404);
    }

    @Test
    void aPollNeverCarriesEventsTogetherWithTheClose() {
        PollingClient client = new PollingClient(server.http());
        root.emit("n", 1);

        client.post("40/unavailable,");
        Wait.next(reasons);

        assertThat(client.poll()).containsExactly("42['n',1]");
        assertThat(client.poll()).containsExactly("1");
    }

    /** F7 (a). */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anAbandonedProbeLeavesPollingWorking(boolean closed) {
        PollingClient client = new PollingClient(server.http());
        root.emit("n", 1);
        RawSocket probe = probe(client);
        root.emit("n", 2);
        if (closed) {
            probe.close();
        } else {
            server.advance(Duration.ofSeconds(10));
            assertThat(probe.next()).startsWith("close");
        }
        root.emit("n", 3);
        server.advance(Duration.ZERO);

        assertThat(client.poll()).containsExactly("42['n',1]", "42['n',2]", "42['n',3]");
        assertThat(probe(client).send("5").send("421[\"echo\",1]").next()).isEqualTo("431[1]");
    }

    /** F7 (b). The rounds put the WebSocket on either loop. */
    @Test
    void upgradingWithNoPollOpenDeliversWhatWaited() {
        for (int round = 0; round < 20; round++) {
            PollingClient client = new PollingClient(server.http());
            root.emit("n", 1);
            RawSocket socket = probe(client);
            root.emit("n", 2);
            socket.send("5");
            root.emit("n", 3);

            assertThat(List.of(socket.next(), socket.next(), socket.next()))
                    .containsExactly("42[\"n\",1]", "42[\"n\",2]", "42[\"n\",3]");
            assertThat(socket.send("421[\"echo\",1]").next()).isEqualTo("431[1]");
            assertThat(server.http().get(client.target("polling")).status()).isEqualTo(400);
            socket.close();
            assertThat(Wait.next(reasons)).isEqualTo(DisconnectReason.CONNECTION_LOST);
        }
    }

    /** F7 (c). */
    @Test
    void aPollAfterTheProbeIsReleasedSoThatTheUpgradeGoesOn() {
        PollingClient client = new PollingClient(server.http());
        RawSocket socket = probe(client);

        CompletableFuture<List<String>> extra = client.beginPoll();
        for (int step = 0; step < 10 && !extra.isDone(); step++) {
            server.advance(Duration.ofMillis(100));
            extra.copy()
                    .completeOnTimeout(List.of(), 25L << step, TimeUnit.MILLISECONDS)
                    .join();
        }

        assertThat(extra).isCompletedWithValue(List.of("6"));
        root.emit("n", 1);
        assertThat(socket.send("5").next()).isEqualTo("42[\"n\",1]");
    }

    @Test
    void aSecondWebSocketCannotTakeTheSession() {
        PollingClient client = new PollingClient(server.http());
        RawSocket first = probe(client);

        assertThat(server.socket(client.target("websocket")).send("5").next()).startsWith("close 1002");
        assertThat(first.send("5").send("421[\"echo\",1]").next()).isEqualTo("431[1]");
        assertThat(server.socket(client.target("websocket")).next()).startsWith("close 1002");
    }

    @Test
    void aPollThatIsCutEndsTheSession() {
        PollingClient client = new PollingClient(server.http());

        RawSocket.plain(server.port())
                .write(("GET " + client.target("polling") + " HTTP/1.1\r\n\r\n").getBytes(UTF_8))
                .close();

        assertThat(Wait.next(reasons)).isEqualTo(DisconnectReason.CONNECTION_LOST);
    }

    @Test
    void aBadPostNamesItsFaultAndEndsTheSession() {
        PollingClient client = new PollingClient(server.http());

        assertThat(client.post("42['echo',]").summary()).contains("400", "invalid JSON: expected a value at byte 8");
        assertThat(client.post("42['echo',1]").summary()).contains("400", "Session ID unknown");
    }

    @Test
    void webSocketControlFramesAndFragmentsAreHandled() {
        RawSocket socket = server.connect().socket;

        socket.sendFrame(0x01, "421[\"ec".getBytes(UTF_8)).sendFrame(0x89, "hi".getBytes(UTF_8));
        assertThat(socket.next()).isEqualTo("pong hi");
        socket.sendFrame(0x80, "ho\",1]".getBytes(UTF_8)).sendFrame(0x88, new byte[] {3, (byte) 232});

        assertThat(List.of(socket.next(), socket.next())).containsExactly("431[1]", "close 1000 ");
        assertThat(socket.readToEnd()).isEmpty();
        assertThat(server.connect().socket.sendFrame(0x81, new byte[] {-1}).next())
                .startsWith("close 1007");
    }

    private RawSocket probe(PollingClient client) {
        // A probe that was just closed may still hold the place.
        return Wait.until(
                () -> {
                    RawSocket socket = server.socket(client.target("websocket")).send("2probe");
                    return socket.next().equals("3probe") ? socket : null;
                },
                Objects::nonNull);
    }
}
