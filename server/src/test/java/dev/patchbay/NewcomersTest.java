package dev.patchbay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.support.PollingClient;
import dev.patchbay.support.RawSocket;
import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whoever has asked for nothing keeps nobody out. */
class NewcomersTest {
    private static final String HANDSHAKE = "/socket.io/?EIO=4&transport=polling";

    @RegisterExtension
    final TestServer server = new TestServer();

    private final SimpleMeterRegistry meters = new SimpleMeterRegistry();
    private final CountDownLatch release = new CountDownLatch(1);
    private final AtomicInteger blocked = new AtomicInteger();

    @ParameterizedTest
    @ValueSource(strings = {"connections", "connectionsPerAddress"})
    void socketsWithHalfAHeadCountAndTheOldestGoFirst(String limit) {
        start(limitOf(limit, 10));
        SocketIoClient earlier = server.connect();

        List<RawSocket> sockets = Stream.generate(() -> server.closeLater(RawSocket.plain(server.port())))
                .peek(socket -> socket.write("GET / HTTP/1.1\r\nHost: here\r\n".getBytes(UTF_8)))
                .limit(200)
                .toList();

        Wait.until(() -> timesExceeded(limit), count -> count >= 200 - 36);
        assertThat(endOf(sockets.get(0))).matches("(?s)|.*limits." + limit + " is 10.*");
        earlier.assertSilence();
        server.connect().assertSilence();
    }

    @Test
    void headsWithManyHeadersCountAgainstTheMemory() {
        start(limits -> limits.memoryBytes(8 << 20));
        byte[] head = ("GET / HTTP/1.1\r\n" + "a:b\r\n".repeat(6_000)).getBytes(UTF_8);

        IntStream.range(0, 50)
                .forEach(n -> server.closeLater(RawSocket.plain(server.port())).write(head));

        Wait.until(() -> timesExceeded("memoryBytes"), count -> count >= 35);
        server.connect().assertSilence();
    }

    @ParameterizedTest
    @CsvSource({"connections, 4", "connections, 3", "connectionsPerAddress, 4"})
    void abandonedHandshakesGiveWayAndClientsDoNot(String limit, int version) {
        start(limitOf(limit, 5));
        IntStream.range(0, 20)
                .forEach(n -> assertThat(server.http()
                                .get(HANDSHAKE.replace("4", "" + version))
                                .status())
                        .isEqualTo(200));

        PollingClient polling = new PollingClient(server.http());
        List<SocketIoClient> clients = Stream.generate(server::connect).limit(4).toList();

        assertThat(server.http().get(HANDSHAKE).summary()).contains("limits." + limit + " is 5");
        clients.forEach(SocketIoClient::assertSilence);
        assertThat(polling.post("42[\"any\"]").status()).isEqualTo(200);
    }

    @Test
    void connectionsLeaveRoomInTheMemoryForTheirCalls() {
        start(limits -> limits.memoryBytes(64 << 10));
        List<SocketIoClient> clients = new ArrayList<>();

        while (server.http().get("/events?namespace=/none").status() == 404) {
            clients.add(server.connect());
            assertThat(clients).hasSizeLessThan(30);
        }

        assertThat(server.http().get(HANDSHAKE).summary()).contains("503", "limits.memoryBytes");
        assertThat(clients).hasSizeGreaterThan(5).allSatisfy(SocketIoClient::assertSilence);
    }

    @Test
    void aConnectionCountsUntilTheWorkThatItLeftHasEnded() {
        start(limits -> limits.connections(1));
        server.connect().emit("'block'").socket.sendFrame(0x88, new byte[0]).readToEnd();
        Wait.untilEqual(blocked::get, 1);

        assertThat(server.http().get(HANDSHAKE).status()).isEqualTo(503);
        release.countDown();
        Wait.untilEqual(() -> server.http().get(HANDSHAKE).status(), 200);
    }

    @Test
    void aStageThatNeverCompletesDoesNotKeepItsPlaceForEver() {
        start(limits -> limits.connections(1));
        SocketIoClient client = server.connect().emit("'never'");
        client.call("'nothing'");
        client.socket.sendFrame(0x88, new byte[0]).readToEnd();

        Wait.until(
                () -> {
                    server.advance(Duration.ofMinutes(1));
                    return server.http().get(HANDSHAKE).status();
                },
                status -> status == 200);
    }

    @Test
    void aRouteCountsAgainstItsAddressAfterItsClientHasGone() {
        start(limits -> limits.connectionsPerAddress(1));
        for (int i = 1; i <= 18; i++) {
            RawSocket socket = RawSocket.plain(server.port()).write("GET /block HTTP/1.1\r\n\r\n".getBytes(UTF_8));
            Wait.untilEqual(blocked::get, i);
            socket.reset();
        }

        assertThat(server.http().get("/block").summary()).contains("429", "limits.connectionsPerAddress");
        release.countDown();
        Wait.untilEqual(() -> server.http().get("/block").status(), 200);
    }

    private void start(Consumer<Limits> limits) {
        server.closeLater(release::countDown);
        server.start(app -> app.metrics(meters)
                .limits(limits)
                .get("/block", request -> block())
                .namespace("/", root -> {
                    root.reply("block", call -> block());
                    root.reply("never", call -> new CompletableFuture<>());
                    root.on("nothing", call -> {});
                }));
    }

    private boolean block() throws InterruptedException {
        blocked.incrementAndGet();
        return release.await(20, TimeUnit.SECONDS);
    }

    private double timesExceeded(String limit) {
        return meters.get("patchbay.limit.exceeded")
                .tag("limit", limit)
                .functionCounter()
                .count();
    }

    private static Consumer<Limits> limitOf(String name, int count) {
        return name.equals("connections")
                ? limits -> limits.connections(count)
                : limits -> limits.connectionsPerAddress(count);
    }

    /** What a socket is told before it ends, which may be nothing if its head had not been read. */
    private static String endOf(RawSocket socket) {
        try {
            return socket.readToEnd();
        } catch (UncheckedIOException ended) {
            assertThat(ended).hasMessageContaining("reset");
            return "";
        }
    }
}
