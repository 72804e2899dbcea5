package dev.patchbay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.support.LogRecorder;
import dev.patchbay.support.PollingClient;
import dev.patchbay.support.RawSocket;
import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.ByteBufAllocatorMetricProvider;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The build runs these, like all the server's tests, with Netty tracking every buffer. */
class MemoryTest {
    @RegisterExtension
    final TestServer server = new TestServer();

    private final SimpleMeterRegistry meters = new SimpleMeterRegistry();
    private final Queue<DisconnectReason> reasons = new ConcurrentLinkedQueue<>();

    @Test
    void aLeakedBufferWouldFailATest() {
        ByteBufAllocator.DEFAULT.directBuffer(1).writeByte(1);

        Wait.until(
                () -> {
                    LogRecorder.revealLeaks();
                    return server.log.matching("LEAK");
                },
                found -> !found.isEmpty());
        server.log.expect("LEAK");
    }

    /** F1. */
    @Test
    void fiftyThousandClientsComeAndGoAndLeaveNothingBehind() {
        Namespace root = server.start(app -> app.metrics(meters)
                        .namespace("/", config -> config.beforeConnect(client -> client.join(client.id() + "-room"))))
                .namespace("/");
        cycle(root, 1_000);
        long heapBefore = heapInUse();
        long directBefore = directInUse();

        cycle(root, 50_000);

        // At 80 bytes a client the heap would be over this bound.
        assertThat(heapInUse() - heapBefore).isLessThan(4_000_000);
        assertThat(directInUse() - directBefore).isLessThan(8_000_000);
    }

    /** F25. */
    @Test
    void oneOfAHundredStopsReadingAndTheOthersGetEverything() {
        Namespace root = start(limits -> {});
        SocketIoClient stalled = server.connect();
        List<SocketIoClient> readers =
                Stream.generate(server::connect).limit(99).toList();
        String text = "x".repeat(200_000);

        for (int n = 0; n < 60; n++) {
            root.emit("n", n, text);
            for (SocketIoClient reader : readers) {
                assertThat(new String(reader.socket.nextFrame().payload(), 0, 12, UTF_8))
                        .startsWith("42[\"n\"," + n + ",");
            }
            assertThat(gauge("patchbay.outbound.bytes")).isLessThan(12 << 20);
        }

        Wait.untilEqual(() -> List.copyOf(reasons), List.of(DisconnectReason.SLOW_READER));
        assertThat(Stream.generate(stalled::next)
                        .filter(frame -> !frame.startsWith("42"))
                        .findFirst()
                        .orElseThrow())
                .contains("close 1013", "limits.outboundBytes");
        Wait.untilEqual(() -> gauge("patchbay.outbound.bytes"), 0.0);
    }

    @Test
    void slowReadersTogetherStayWithinTheNodesBudgetAndASharedFrameCountsOnce() {
        Namespace root = start(limits -> limits.nodeOutboundBytes(2_000_000));
        // Clients on long polling that stop polling, because no kernel buffer hides how far behind they are.
        List<PollingClient> stalled = Stream.generate(() -> new PollingClient(server.http()))
                .limit(10)
                .toList();
        String text = "x".repeat(500_000);

        root.emit("shared", text);
        Wait.until(() -> gauge("patchbay.outbound.bytes"), bytes -> bytes > 500_000);
        server.advance(Duration.ZERO);
        assertThat(gauge("patchbay.outbound.bytes")).isLessThan(510_000);

        root.clients()
                .join()
                .clients()
                .forEach(client -> root.toClient(client.id()).emit("own", text));

        Wait.until(reasons::size, closed -> closed >= stalled.size() - 2);
        assertThat(reasons).containsOnly(DisconnectReason.SLOW_READER);
        assertThat(gauge("patchbay.outbound.bytes")).isLessThanOrEqualTo(2_000_000);
        assertThat(meters.get("patchbay.limit.exceeded")
                        .tag("limit", "nodeOutboundBytes")
                        .functionCounter()
                        .count())
                .isGreaterThanOrEqualTo(8);
    }

    private Namespace start(Consumer<Limits> limits) {
        return server.start(app -> app.metrics(meters)
                        .limits(limits)
                        .namespace("/", root -> root.onDisconnect((client, reason) -> reasons.add(reason))))
                .namespace("/");
    }

    private void cycle(Namespace root, int clients) {
        int port = server.port();
        IntStream.range(0, clients).parallel().forEach(n -> {
            RawSocket socket = RawSocket.plain(port);
            switch (n % 4) {
                case 0 ->
                    new SocketIoClient(socket.upgrade(SocketIoClient.TARGET))
                            .join("/", "")
                            .socket
                            .sendFrame(0x88, new byte[0])
                            .readToEnd();
                case 1 -> new SocketIoClient(socket.upgrade(SocketIoClient.TARGET)).join("/", "");
                case 2 -> socket.get("/socket.io/?EIO=4&transport=polling");
                default -> socket.write("GET /socket.io/?EIO=4&tra".getBytes(UTF_8));
            }
            socket.reset();
        });
        server.advance(Duration.ofSeconds(45));
        server.advance(Duration.ofSeconds(45));
        Wait.untilEqual(
                () -> meters.get("patchbay.connections")
                        .tag("dialect", "socket.io")
                        .gauge()
                        .value(),
                0.0);
        assertThat(Wait.result(root.clients()).clients()).isEmpty();
    }

    private double gauge(String name) {
        return meters.get(name).gauge().value();
    }

    private static long heapInUse() {
        LogRecorder.revealLeaks();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }

    private static long directInUse() {
        return ((ByteBufAllocatorMetricProvider) ByteBufAllocator.DEFAULT)
                .metric()
                .usedDirectMemory();
    }
}
