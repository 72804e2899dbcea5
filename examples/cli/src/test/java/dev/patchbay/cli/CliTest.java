package dev.patchbay.cli;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.patchbay.NamespaceConfig;
import dev.patchbay.Patchbay;
import dev.patchbay.Payload;
import dev.patchbay.Refusal;
import dev.patchbay.User;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class CliTest {
    private static Patchbay server;
    private static String url;

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @BeforeAll
    static void start() {
        server = Patchbay.create(app -> app.port(0).eventLoops(1).namespace("/", CliTest::declare))
                .start();
        url = "http://127.0.0.1:" + server.port();
    }

    private static void declare(NamespaceConfig root) {
        root.authenticate(handshake -> User.of(requireNonNullElse(handshake.token(), "nobody")));
        root.topic("todo");
        root.reply("echo", Payload.class, (call, value) -> value);
        root.reply("whoami", call -> call.client().user().id());
        root.reply("fail", call -> {
            throw new Refusal(422, "not\033[2J today");
        });
        root.task("build", task -> {
            task.progress("warming up");
            task.progress(Map.of("done", 1, "total", 3));
            task.progress(Map.of("percent", 250));
            return "built";
        });
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"socket.io", "sock-rpc", "json-events", "json-rpc", "sse"})
    void callPrintsTheReply(String dialect) {
        String json = "{\"text\":\"你好\\u009b\",\"exact\":0.12345678901234567890123}";

        assertThat(run("call", url, "echo", json, "--dialect", dialect)).isZero();
        assertThat(run("call", url, "whoami", "--token", "ada", "--dialect", dialect))
                .isZero();

        assertThat(out.toString().lines()).containsExactly(json, "\"ada\"");
        assertThat(err.toString()).isEmpty();
    }

    @Test
    void aTaskShowsABar() {
        assertThat(run("call", url, "build")).isZero();

        assertThat(out.toString().lines()).containsExactly("\"built\"");
        assertThat(err.toString())
                .containsSubsequence(
                        "[###---------------------------] \"warming up\"",
                        "[##########--------------------] 33% 1/3",
                        "[##############################] 100%");
    }

    @Test
    void listenPrintsEvents() {
        CompletableFuture<Integer> status =
                CompletableFuture.supplyAsync(() -> run("listen", url, "todo", "--count", "2"));
        await().atMost(Duration.ofSeconds(20)).until(() -> err.toString().contains("Listening to todo."));

        server.namespace("/").to("todo").emit("todo", "milk\n", 2);
        server.namespace("/").to("todo").emit("cleared");

        assertThat(status.join()).isZero();
        assertThat(out.toString().lines()).containsExactly("todo \"milk\\n\" 2", "cleared");
    }

    @Test
    void failuresAndMisuseAreToldInOneLine() {
        assertThat(run("call", url, "fail")).isEqualTo(1);
        assertThat(run("listen", url, "secrets")).isEqualTo(1);
        assertThat(run("call", url, "echo", "milk")).isEqualTo(2);
        assertThat(run("call", url, "echo", "--dialect", "smoke")).isEqualTo(2);

        assertThat(out.toString()).isEmpty();
        assertThat(err.toString().lines())
                .containsExactly(
                        "not [2J today (422)",
                        "'secrets' is not a topic of / (403)",
                        "milk is not JSON. A string needs quotes that the shell leaves alone: '\"text\"'",
                        "There is no dialect 'smoke'. --help lists them.");
    }

    @Test
    void aServerThatHangsUpIsNotWaitedFor() throws IOException {
        try (ServerSocket rude = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
            new Thread(() -> hangUpOnEveryone(rude)).start();
            String address = "127.0.0.1:" + rude.getLocalPort();

            assertThat(run("call", "http://" + address, "echo")).isEqualTo(1);
            assertThat(run("listen", "http://" + address, "todo")).isEqualTo(1);

            assertThat(err.toString().lines())
                    .hasSize(2)
                    .allMatch(line -> line.contains("cannot connect to " + address));
        }
    }

    private static void hangUpOnEveryone(ServerSocket listener) {
        try {
            while (true) {
                listener.accept().close();
            }
        } catch (IOException closed) {
            // The test is over.
        }
    }

    private int run(String... arguments) {
        return Cli.run(new PrintWriter(out, true), new PrintWriter(err, true), arguments);
    }
}
