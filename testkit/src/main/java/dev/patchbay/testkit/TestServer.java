package dev.patchbay.testkit;

import dev.patchbay.AppConfig;
import dev.patchbay.Patchbay;
import dev.patchbay.Refusal;
import dev.patchbay.User;
import dev.patchbay.testkit.internal.LocalServer;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An application's handlers, running as they do in a server but with no port and a clock that only the test moves. A
 * failed expectation throws an {@link AssertionError} that shows what did arrive, so it suits any test framework.
 *
 * <pre>{@code
 * try (TestServer server = TestServer.start(App::configure)) {
 *     TestClient ann = server.connectAs(User.of("ann"), "/chat");
 *     ann.call("greet", "Ann").expectReply("Hello, Ann");
 * }
 * }</pre>
 */
public interface TestServer extends AutoCloseable {
    /** Starts the application that these settings describe. Its port is not opened. */
    static TestServer start(Consumer<AppConfig> configure) {
        return new LocalServer(configure);
    }

    /** Connects with no token, and expects to be let in. */
    TestClient connect(String namespace);

    /** Connects with a token for the authenticator, and expects to be let in. */
    TestClient connect(String namespace, String token);

    /** Connects as this user, past the authenticator but not the middleware, and expects to be let in. */
    TestClient connectAs(User user, String namespace);

    /** Connects with a token, or with none if it is null, and expects to be refused. */
    Refusal expectRefusal(String namespace, @Nullable String token);

    /** The server, to emit from the test. */
    Patchbay server();

    /** Moves the clock of time-outs, rate limits, expiry and recovery, and lets what that causes happen. */
    void advance(Duration time);

    @Override
    void close();
}
