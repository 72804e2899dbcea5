package dev.patchbay.internal.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.patchbay.DisconnectReason;
import dev.patchbay.Namespace;
import dev.patchbay.support.RawSocket;
import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How a WebSocket ends, whichever kind of socket is under it. */
class WebSocketEndTest {
    private static final int CLOSE_FRAME = 0x88;

    /** More than the kernel's buffers hold. */
    private static final String LARGE = "0123456789".repeat(1_500_000);

    @RegisterExtension
    final TestServer server = new TestServer();

    private final BlockingQueue<DisconnectReason> reasons = new LinkedBlockingQueue<>();
    private Namespace root;

    @BeforeEach
    void start() {
        root = server.start(app -> app.limits(limits -> limits.connections(20))
                        .namespace("/", config -> config.onDisconnect((client, reason) -> reasons.add(reason))))
                .namespace("/");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aMessageThatIsHalfSentIsFinishedBeforeTheClose(boolean byClient) {
        RawSocket socket = server.socket("/ws");
        root.emit("large", LARGE);
        server.advance(Duration.ZERO);

        if (byClient) {
            socket.sendFrame(CLOSE_FRAME, new byte[0]);
        } else {
            root.disconnect();
        }
        Wait.next(reasons);

        assertThat(socket.next().equals("{\"identifier\":\"large\",\"data\":\"" + LARGE + "\"}"))
                .as("the message is whole")
                .isTrue();
        assertThat(socket.next()).startsWith("close");
        assertThat(socket.readToEnd()).isEmpty();
    }

    @Test
    void aResetEndsAClientThatIsBehind() {
        RawSocket socket = server.socket("/ws");
        root.emit("large", LARGE);
        server.advance(Duration.ZERO);

        socket.reset();

        assertThat(Wait.next(reasons)).isEqualTo(DisconnectReason.CONNECTION_LOST);
    }

    @Test
    void aClientThatDoesNotCloseItsSideIsCutOff() {
        RawSocket socket = server.socket("/ws");
        root.disconnect();
        assertThat(socket.next()).startsWith("close");

        server.advance(Duration.ofSeconds(6));

        assertThat(Wait.until(() -> catchThrowable(() -> socket.send("{}")), Objects::nonNull))
                .hasCauseInstanceOf(IOException.class);
    }

    @Test
    void closedSocketsMakeRoomForOthers() {
        for (int round = 0; round < 200; round++) {
            try (RawSocket socket = RawSocket.open(server.port(), "/ws")) {
                assertThat(socket.sendFrame(CLOSE_FRAME, new byte[0]).next()).startsWith("close");
            }
            // A connection counts until its hook has run.
            Wait.next(reasons);
        }
    }
}
