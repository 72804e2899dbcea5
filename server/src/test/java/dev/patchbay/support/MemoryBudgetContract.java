package dev.patchbay.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.AppConfig;
import dev.patchbay.Payload;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The node's memory budget, on every transport. */
public abstract class MemoryBudgetContract {
    private static final int BUDGET = 16 << 20;
    private static final String NAMED = "limits.memoryBytes is " + BUDGET;
    private static final byte[] MOST_OF_A_MESSAGE = new byte[990_000];

    private final SimpleMeterRegistry meters = new SimpleMeterRegistry();
    private final CountDownLatch release = new CountDownLatch(1);
    private final List<RawSocket> sockets = new ArrayList<>();
    private int port;

    /** Starts a server, and returns its port. */
    protected abstract int start(Consumer<AppConfig> app);

    @BeforeEach
    void startWithASmallBudget() {
        port = start(app -> app.metrics(meters)
                .limits(limits -> limits.memoryBytes(BUDGET))
                .post("/block", request -> release.await(20, TimeUnit.SECONDS))
                .get("/large", request -> new byte[9_000_000])
                .namespace("/", root -> {
                    root.reply("echo", Payload.class, (call, value) -> value);
                    root.on("block", call -> release.await());
                    root.task("task", task -> release.await(20, TimeUnit.SECONDS));
                    root.reply("large", call -> "x".repeat(900_000));
                }));
    }

    @AfterEach
    void everythingIsGivenBack() {
        release.countDown();
        sockets.forEach(RawSocket::reset);
        Wait.until(this::used, bytes -> Math.abs(bytes) < 100_000);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/ws", "/rpc", SocketIoClient.TARGET})
    void stalledMessagesAreClosedByTheLimitsName(String path) {
        byte[] header = ByteBuffer.allocate(14)
                .put((byte) 0x82)
                .put((byte) 0xff)
                .putLong(999_000)
                .array();
        for (int i = 0; i < 40; i++) {
            send(
                    path.equals(SocketIoClient.TARGET) ? connect().socket : keep(RawSocket.open(port, path)),
                    header,
                    MOST_OF_A_MESSAGE);
        }

        assertRelieved(20);
        assertThat(oneThatWasTold().next()).isEqualTo("close 1013 the server is short of memory (" + NAMED + ")");
    }

    @Test
    void unfinishedBodiesAreRefusedByTheLimitsName() {
        for (int i = 0; i < 40; i++) {
            send(keep(RawSocket.plain(port)), headOf("/rpc", 999_000), MOST_OF_A_MESSAGE);
        }

        assertRelieved(20);
        assertThat(oneThatWasTold().readUntil("}")).contains("503", NAMED);
    }

    @Test
    void packetsThatAwaitTheirAttachmentsCount() {
        for (int i = 0; i < 40; i++) {
            connect().send("451-['echo','" + "x".repeat(900_000) + "',{'_placeholder':true,'num':0}]");
        }

        assertRelieved(20);
    }

    @Test
    void waitingCallsOfManyClientsCount() {
        for (int i = 0; i < 40; i++) {
            connect().emit("'block'").emit("'block','" + "x".repeat(400_000) + "'");
        }

        assertRelieved(15);
    }

    @Test
    void aCallIsRefusedForWhatItWouldParseInto() {
        SocketIoClient client = connect();

        assertThat(client.call("'task'" + ",0".repeat(490_000))).contains(NAMED, "503");
        assertThat(client.call("'task',[" + "[],".repeat(300_000) + "0]")).contains(NAMED, "503");
        assertThat(client.call("'echo','" + ",".repeat(900_000) + "'")).hasSize(900_002);
    }

    @Test
    void theBodiesOfRunningRoutesCount() {
        for (int i = 0; i < 40; i++) {
            send(keep(RawSocket.plain(port)), headOf("/block", MOST_OF_A_MESSAGE.length), MOST_OF_A_MESSAGE);
        }

        assertRelieved(20);
    }

    @Test
    void unreadRepliesAndResponsesCount() {
        for (int i = 0; i < 8; i++) {
            SocketIoClient client = connect();
            IntStream.range(0, 4).forEach(call -> client.begin("'large'"));
            keep(RawSocket.plain(port)).write("GET /large HTTP/1.1\r\nHost: here\r\n\r\n".getBytes(UTF_8));
        }

        assertRelieved(6);
    }

    /** Many were turned away, the budget holds, and a newcomer is served. */
    private void assertRelieved(int atLeast) {
        Wait.until(
                () -> meters.get("patchbay.limit.exceeded")
                        .tag("limit", "memoryBytes")
                        .functionCounter()
                        .count(),
                count -> count >= atLeast);
        Wait.until(this::used, bytes -> bytes <= BUDGET);
        assertThat(connect().call("'echo',1")).isEqualTo("1");
    }

    private RawSocket oneThatWasTold() {
        return Wait.until(() -> sockets.stream().filter(RawSocket::hasInput).findFirst(), Optional::isPresent)
                .orElseThrow();
    }

    private double used() {
        return meters.get("patchbay.memory.bytes").gauge().value();
    }

    private SocketIoClient connect() {
        return new SocketIoClient(keep(RawSocket.open(port, SocketIoClient.TARGET))).join("/", "");
    }

    private RawSocket keep(RawSocket socket) {
        sockets.add(socket);
        return socket;
    }

    private static byte[] headOf(String path, int length) {
        return ("POST " + path + " HTTP/1.1\r\nHost: here\r\nContent-Length: " + length + "\r\n\r\n").getBytes(UTF_8);
    }

    private static void send(RawSocket socket, byte[] head, byte[] rest) {
        try {
            socket.write(head).write(rest);
        } catch (UncheckedIOException turnedAway) {
            // The server may close a socket that it has no room for before all of this is written.
        }
    }
}
