package dev.patchbay.client;

import static dev.patchbay.client.support.Wait.failure;
import static dev.patchbay.client.support.Wait.result;
import static dev.patchbay.client.support.Wait.untilEqual;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.client.ClientException.Kind;
import dev.patchbay.client.support.Cable;
import dev.patchbay.client.support.Inbox;
import dev.patchbay.client.support.Rig;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Needs Node.js and the npm packages, which {@code ./run test} installs. */
class OtherServersTest {
    private static Process node;
    private static int port;

    @RegisterExtension
    final Rig rig = new Rig();

    private final Cable cable = rig.closeLater(new Cable(() -> port));

    @BeforeAll
    static void startNode() throws IOException {
        node = new ProcessBuilder("node", "../interop/support/other-servers.js")
                .redirectErrorStream(true)
                .start();
        String firstLine = node.inputReader(UTF_8).readLine();
        assertThat(firstLine)
                .as("the port of the Node server; has npm ci been run?")
                .matches("\\d+");
        port = Integer.parseInt(firstLine);
    }

    @AfterAll
    static void stopNode() {
        node.destroy();
    }

    @Test
    void nodesSocketIoTakesCallsBinaryAndAnswers() {
        Connection connection = connect("/", config -> {});
        connection.answer("question", String.class, text -> text + "!");

        assertThat(result(connection.call("echo", String.class, "你好😀"))).isEqualTo("你好😀");
        assertThat(result(connection.call("echo", byte[].class, (Object) new byte[] {4, 4})))
                .containsExactly(4, 4);
        assertThat(result(connection.call("ask", String.class, "well"))).isEqualTo("well!");
        assertThat(failure(connection.call("echo", String.class, "x".repeat(5000))))
                .hasMessageEndingWith("is 5000");
    }

    @Test
    void patchbaysExtensionsStayOffItsWire() {
        Connection connection = connect("/", config -> {});

        Call watched = connection.prepare("echo", 1).cancellable().onProgress(Integer.class, step -> {});
        Call keyed = connection.prepare("echo", 1).idempotent();

        assertThat(result(watched.send(Integer.class))).isEqualTo(1);
        assertThat(failure(keyed.send(Integer.class)).kind()).isEqualTo(Kind.UNSUPPORTED);
    }

    @Test
    void itsMiddlewareSeesTheToken() {
        assertThat(connect("/private", config -> config.token(() -> "secret")).id())
                .isNotEmpty();
        assertThat(failure(prepare("/private", config -> {}).connect()))
                .hasMessage("who are you?")
                .returns(Kind.REFUSED, ClientException::kind);
    }

    @Test
    void itsRecoveryIsUsed() {
        Connection publisher = rig.closeLater(Connection.open("http://127.0.0.1:" + port));
        Connection connection = connect("/", config -> {});
        Inbox<String> heard = new Inbox<>();
        connection.on("todo", event -> heard.accept(event.arguments().toString()));
        connection.onGap(() -> heard.accept("gap"));
        result(connection.subscribe("todo").ready());
        result(connection.call("publish", Void.class, "todo", "todo", "before"));

        cable.unplug();
        untilEqual(connection::status, Status.RECONNECTING);
        result(publisher.call("publish", Void.class, "todo", "todo", "meanwhile"));
        cable.plugIn();

        heard.expect("[\"before\"]", "[\"meanwhile\"]");
    }

    @Test
    void aGapThatTheServerReportsReachesTheCallback() {
        Connection connection = connect("/", config -> {});
        Inbox<String> gaps = new Inbox<>();
        connection.onGap(() -> gaps.accept("gap"));

        connection.call("publish", Void.class, connection.id(), "patchbay:gap", 0);

        gaps.expect("gap");
    }

    @ParameterizedTest
    @EnumSource(names = {"SOCK_RPC", "JSON_EVENTS", "JSON_RPC"})
    void aServerWithNoGreetingTakesCalls(Dialect dialect) {
        Connection connection = connect("/", config -> config.dialect(dialect).foreignServer());

        CompletableFuture<String> first = connection.call("echo", String.class, "one");
        CompletableFuture<String> second = connection.call("echo", String.class, "two");

        assertThat(List.of(result(first), result(second))).containsExactly("one", "two");
    }

    @Test
    void anyEventStreamIsRead() {
        Connection connection = prepare("/", config -> config.dialect(Dialect.SSE));
        Inbox<String> heard = new Inbox<>();
        connection.onAny(
                event -> heard.accept(event.name() + " " + event.argument(0).as(Object.class)));

        connection.connect();

        heard.expect("message plain\ntext", "score 7");
    }

    private Connection prepare(String namespace, Consumer<ConnectionConfig> more) {
        return rig.prepare(cable.url() + namespace, more);
    }

    private Connection connect(String namespace, Consumer<ConnectionConfig> more) {
        Connection connection = prepare(namespace, more);
        result(connection.connect());
        return connection;
    }
}
