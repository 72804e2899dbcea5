package dev.patchbay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.support.PollingClient;
import dev.patchbay.support.RawSocket;
import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Time-outs measure silence, and not slowness. */
class SlowLinksTest {
    private static final Duration BEAT = Duration.ofSeconds(2);

    @RegisterExtension
    final TestServer server = new TestServer();

    private final SimpleMeterRegistry meters = new SimpleMeterRegistry();
    private final BlockingQueue<DisconnectReason> reasons = new LinkedBlockingQueue<>();

    @ParameterizedTest
    @ValueSource(strings = {SocketIoClient.TARGET, "/ws"})
    void aSlowMessageDoesNotTripTheHeartbeat(String path) {
        start(app -> {});
        RawSocket socket = path.equals("/ws") ? server.socket(path) : server.connect().socket;
        String text = "\"" + "x".repeat(900_000) + "\"";
        byte[] message = (path.equals("/ws")
                        ? "{\"identifier\":\"size\",\"arguments\":" + text + "}"
                        : "421[\"size\"," + text + "]")
                .getBytes(UTF_8);
        socket.write(ByteBuffer.allocate(14)
                .put((byte) 0x81)
                .put((byte) 0xff)
                .putLong(message.length)
                .array());

        // Each piece makes the server's buffer grow, which shows that it has been read.
        trickle(socket, message, 20_000, 45_000, 100_000, 220_000, 480_000);

        assertThat(Wait.until(socket::next, frame -> !frame.equals("2") && !frame.equals("ping")))
                .contains("900000");
    }

    @Test
    void aSlowPostTripsNeitherTheHeartbeatNorTheRequestsTimeOut() {
        start(app -> app.limits(limits -> limits.handshakeTimeout(Duration.ofSeconds(3))));
        PollingClient client = new PollingClient(server.http());
        byte[] body = ("421[\"size\",\"" + "x".repeat(900_000) + "\"]").getBytes(UTF_8);
        RawSocket socket = post(client.target("polling"), body.length);

        trickle(socket, body, 100_000, 200_000, 300_000, 400_000, 500_000);

        assertThat(socket.readUntil("ok")).startsWith("HTTP/1.1 200");
        assertThat(reasons).isEmpty();
    }

    @Test
    void aBodyThatOnlyDripsIsCut() {
        start(app -> app.limits(limits -> limits.handshakeTimeout(Duration.ofSeconds(3))));
        RawSocket socket = post("/rpc", 900_000);
        server.connect().assertSilence();

        for (int second = 0; second < 2; second++) {
            socket.write(new byte[10]);
            server.advance(Duration.ofSeconds(1));
        }
        socket.write(new byte[10]);
        server.advance(Duration.ofMillis(1_100));

        assertThat(socket.readUntil("}")).contains("408");
    }

    @Test
    void aHeartbeatBehindALargeReplyHasTimeButNotForEver() {
        start(app -> {});
        SocketIoClient client = server.connect();
        assertThat(client.call("'large'")).hasSize(900_002);

        IntStream.range(0, 50).forEach(beat -> server.advance(BEAT));
        assertThat(reasons).isEmpty();
        IntStream.range(0, 20).forEach(beat -> server.advance(BEAT));

        assertThat(Wait.next(reasons)).isEqualTo(DisconnectReason.HEARTBEAT_TIMEOUT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/files/large", "/route"})
    void aDownloadThatTheKernelsBufferHidesEndsWhole(String path, @TempDir Path folder) throws IOException {
        byte[] content = new byte[16_000_000];
        Files.write(folder.resolve("large"), content);
        start(app -> app.staticFiles("/files", folder).get("/route", request -> content));
        RawSocket socket = server.closeLater(RawSocket.plain(server.port())).get(path);

        int read = socket.read(1_000_000).length;
        for (int step = 0; step < 17; step++) {
            server.advance(Duration.ofSeconds(10));
            read += socket.read(80_000).length;
        }

        assertThat(socket.read(content.length - read)).hasSize(content.length - read);
    }

    private void start(Consumer<AppConfig> more) {
        server.start(more.andThen(app -> app.metrics(meters)
                .heartbeat(BEAT, BEAT)
                .namespace("/", root -> {
                    root.reply("size", String.class, (call, text) -> text.length());
                    root.reply("large", call -> "x".repeat(900_000));
                    root.onDisconnect((client, reason) -> reasons.add(reason));
                })));
    }

    private RawSocket post(String target, int length) {
        return server.closeLater(RawSocket.plain(server.port()))
                .write(("POST " + target + " HTTP/1.1\r\nContent-Length: " + length + "\r\n\r\n").getBytes(UTF_8));
    }

    /** Sends up to each of the marks, with a heartbeat's time between them, and then the rest. */
    private void trickle(RawSocket socket, byte[] bytes, int... marks) {
        int sent = 0;
        for (int mark : marks) {
            double before = held();
            socket.write(Arrays.copyOfRange(bytes, sent, mark));
            sent = mark;
            Wait.until(this::held, now -> now > before && now > mark - 40_000);
            server.advance(BEAT);
        }
        socket.write(Arrays.copyOfRange(bytes, sent, bytes.length));
    }

    private double held() {
        return meters.get("patchbay.memory.bytes").gauge().value();
    }
}
