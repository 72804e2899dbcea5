package dev.patchbay.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.AppConfig;
import dev.patchbay.Audience;
import dev.patchbay.Namespace;
import dev.patchbay.NamespaceConfig;
import dev.patchbay.Patchbay;
import dev.patchbay.User;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What the contracts about clients that come back share: the nodes, and the ways to lose a link. */
public abstract class RoamingContract {
    /** Longer than any test, also by Redis's own clock. */
    static final Duration WINDOW = Duration.ofMinutes(30);

    static final String HOME = "/t/home";
    static final String NEIGHBOUR = "/t/neighbour";

    private static final Duration NEVER = Duration.ofDays(20);

    @RegisterExtension
    protected final TestServer server = new TestServer();

    List<Patchbay> nodes;

    /** {@link #HOME} on the first node. Clients begin on the last. */
    Namespace home;

    /** How a link ends. */
    public enum Loss {
        /** The server sees it end before the client comes back. */
        DROP,
        /** The server takes it for alive until the client comes back. */
        TAKEOVER
    }

    /** Starts one node or more with the same settings. */
    protected abstract List<Patchbay> startNodes(Consumer<AppConfig> app);

    /** Whether a client comes back on the next node, and not on the one it had. */
    protected boolean movesOn() {
        return true;
    }

    final void start(Consumer<NamespaceConfig> pattern) {
        start(app -> {}, pattern);
    }

    final void start(Consumer<AppConfig> settings, Consumer<NamespaceConfig> pattern) {
        nodes = startNodes(settings.andThen(app -> {
            // A link ends only when the test says so, however far the clock moves.
            app.heartbeat(NEVER, NEVER);
            app.limits(limits -> limits.handshakeTimeout(NEVER));
            app.namespace("/t/{id}", pattern.andThen(RoamingContract::declareBasics));
        }));
        home = nodes.get(0).namespace(HOME);
    }

    final Roamer connect(Wire wire, String user) {
        Roamer client = new Roamer(server, wire, HOME, user);
        assertThat(client.connectTo(nodes.get(nodes.size() - 1))).isFalse();
        return client;
    }

    /** Returns whether the session was recovered. */
    final boolean comeBack(Roamer client) {
        int step = movesOn() ? 1 : 0;
        return client.connectTo(nodes.get((nodes.indexOf(client.node) + step) % nodes.size()));
    }

    final void recover(Roamer client) {
        assertThat(comeBack(client)).as("whether %s recovered", client).isTrue();
    }

    final void lose(Roamer client, Loss loss) {
        if (loss == Loss.DROP) {
            drop(client);
        }
    }

    /** Returns once the server knows. */
    final void drop(Roamer client) {
        Namespace namespace = client.node.namespace(client.namespace);
        Audience self = client.id == null ? namespace.toUser(client.user) : namespace.toClient(client.id);
        client.link.drop();
        Wait.until(() -> Wait.result(self.local().clients()).clients(), List::isEmpty);
    }

    /** Emits {@code n} with each number from {@code from} up to {@code to}, and padding that clients pass over. */
    static void publish(Audience audience, int from, int to, int bytes) {
        String padding = "x".repeat(bytes);
        IntStream.range(from, to).forEach(n -> Wait.result(audience.emit("n", n, padding)));
    }

    /** What a client hears of {@link #publish}. */
    static List<String> numbered(int from, int to) {
        return IntStream.range(from, to).mapToObj(n -> "n " + n).toList();
    }

    private static void declareBasics(NamespaceConfig config) {
        config.authenticate(handshake -> User.of(handshake.token()));
        config.reply("echo", String.class, (call, text) -> text);
        config.on("join", String.class, (call, room) -> call.client().join(room));
        config.on("leave", String.class, (call, room) -> call.client().leave(room));
        config.reply(
                "rooms",
                String.class,
                (call, unused) ->
                        call.client().rooms().stream().sorted().toList().toString());
    }
}
