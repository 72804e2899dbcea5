package dev.patchbay.internal.transport;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.DialectConfig;
import dev.patchbay.Patchbay;
import dev.patchbay.internal.Server;
import dev.patchbay.internal.config.AppSettings;
import dev.patchbay.internal.loop.Clock;
import dev.patchbay.internal.loop.Loop;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What the seam gives a transport that shares its port with others. */
class SharedPortTest implements Transport {
    private Endpoint endpoint;
    private int port;

    @Test
    void theServerClaimsOnlyItsOwnPathsAndLearnsThePortLate() {
        AppSettings settings = Server.declare(app -> app.get("/users/{id}", request -> "someone")
                .staticResources("/", "site")
                .sse(DialectConfig::disable));

        try (Patchbay server = new Server(settings, () -> this).start()) {
            port = 1234;

            assertThat(server.port()).isEqualTo(1234);
            assertThat(Stream.of("/socket.io/", "/rpc", "/rpc/more", "/users/7", "/events", "/index.html", "/"))
                    .filteredOn(endpoint::claims)
                    .containsExactly("/socket.io/", "/rpc", "/users/7");
        }
    }

    @Override
    public List<Loop> loops() {
        return List.of(new Loop(0, Runnable::run, () -> false, Clock.SYSTEM));
    }

    @Override
    public void listen(Endpoint endpoint) {
        this.endpoint = endpoint;
    }

    @Override
    public int port() {
        return port;
    }

    @Override
    public void stop() {}
}
