package dev.patchbay.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.Payload;
import dev.patchbay.support.RawSocket;
import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.Wait;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.ConfigurableApplicationContext;

/** What Tomcat itself keeps for a socket and for an open request is within the node's memory too. */
class TomcatMemoryTest {
    private static final int SOCKETS = 200;
    private static final String POLLING = "/socket.io/?EIO=4&transport=polling";

    private final SimpleMeterRegistry meters = new SimpleMeterRegistry();
    private final List<RawSocket> sockets = new ArrayList<>();
    private final ConfigurableApplicationContext application = Apps.bare(app -> app.metrics(meters)
                    .limits(limits -> limits.memoryBytes(2 << 20))
                    .namespace("/", root -> root.reply("echo", Payload.class, (call, value) -> value)))
            .run();
    private final int port = Apps.port(application);

    @AfterEach
    void stop() {
        sockets.forEach(RawSocket::reset);
        application.close();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "GET /ws HTTP/1.1\r\nHost: here\r\n",
                "POST /rpc HTTP/1.1\r\nHost: here\r\nContent-Length: 9\r\n\r\n"
            })
    void socketsWithoutAWholeRequestGiveWayAndClientsStay(String start) {
        SocketIoClient before = connect();
        for (int i = 0; i < SOCKETS; i++) {
            keep(RawSocket.plain(port)).write(start.getBytes(UTF_8));
        }

        Wait.until(this::turnedAway, count -> count >= SOCKETS / 2);
        assertThat(before.call("'echo',1")).isEqualTo("1");
        assertThat(connect().call("'echo',2")).isEqualTo("2");
    }

    @Test
    void anEventStreamCountsWithItsOpenRequest() {
        for (int i = 0; i < 30; i++) {
            keep(RawSocket.plain(port)).get("/events");
        }

        assertThat(turnedAway()).isGreaterThan(15);
    }

    @Test
    void aPollingHandshakeIsCheapUntilItsClientComesBack() {
        RawSocket socket = keep(RawSocket.plain(port));
        List<String> sids =
                IntStream.range(0, 30).mapToObj(n -> handshake(socket)).toList();
        assertThat(turnedAway()).isZero();

        for (String sid : sids) {
            String poll = "GET " + POLLING + "&sid=" + sid + " HTTP/1.1\r\nHost: here\r\n\r\n";
            keep(RawSocket.plain(port)).write(poll.getBytes(UTF_8));
        }

        Wait.until(this::turnedAway, count -> count > 10);
    }

    @Test
    void aClientThatHasUpgradedNoLongerCountsARequest() {
        for (int i = 0; i < 30; i++) {
            String sid = handshake(keep(RawSocket.plain(port)));
            RawSocket upgraded = keep(RawSocket.open(port, SocketIoClient.TARGET + "&sid=" + sid));
            assertThat(upgraded.send("2probe").next()).isEqualTo("3probe");
            assertThat(upgraded.send("5").send("40").next()).startsWith("40");
        }

        assertThat(turnedAway()).isZero();
    }

    private static String handshake(RawSocket socket) {
        return socket.get(POLLING).readUntil("}").replaceAll("(?s).*\"sid\":\"([^\"]+)\".*", "$1");
    }

    private double turnedAway() {
        return meters.get("patchbay.limit.exceeded")
                .tag("limit", "memoryBytes")
                .functionCounter()
                .count();
    }

    private SocketIoClient connect() {
        return new SocketIoClient(keep(RawSocket.open(port, SocketIoClient.TARGET))).join("/", "");
    }

    private RawSocket keep(RawSocket socket) {
        sockets.add(socket);
        return socket;
    }
}
