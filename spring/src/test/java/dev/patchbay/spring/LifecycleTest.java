package dev.patchbay.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchbay.Patchbay;
import dev.patchbay.support.EventStream;
import dev.patchbay.support.Http;
import dev.patchbay.support.PollingClient;
import dev.patchbay.support.RawSocket;
import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.Wait;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.health.contributor.Status;
import org.springframework.context.ConfigurableApplicationContext;

class LifecycleTest {
    private static final PatchbayCustomizer PING =
            app -> app.namespace("/", root -> root.reply("ping", call -> "pong"));

    /** So that a request which is left open fails a test, and is not waited out. */
    private static final String ENDLESS_SHUTDOWN = "--spring.lifecycle.timeout-per-shutdown-phase=1h";

    /** F14. */
    @ParameterizedTest
    @ValueSource(strings = {"server.port", "patchbay.port"})
    void twentyRestartsWithClientsAttachedKeepThePortAndLeaveNoThread(String setting) {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        WebApplicationType web = setting.equals("server.port") ? WebApplicationType.SERVLET : WebApplicationType.NONE;
        int port = 0;

        for (int round = 0; round < 20; round++) {
            ConfigurableApplicationContext app =
                    Apps.bare(PING).web(web).run(ENDLESS_SHUTDOWN, "--" + setting + "=" + port);
            port = Apps.port(app);
            try (SocketIoClient webSocket = SocketIoClient.open(port).join("/", "");
                    RawSocket stream = RawSocket.plain(port);
                    RawSocket poll = RawSocket.plain(port)) {
                EventStream events = new EventStream(stream.get("/events"));
                beginPoll(poll, port);
                assertThat(webSocket.call("'ping'")).isEqualTo("'pong'");

                Wait.result(closeInBackground(app));

                assertThat(webSocket.next()).startsWith("close 1012");
                assertThat(events.next()).isEqualTo("end");
            }
        }

        Wait.untilEqual(
                () -> Thread.getAllStackTraces().keySet().stream()
                        .filter(thread -> !before.contains(thread))
                        .map(Thread::getName)
                        .filter(name ->
                                !name.matches("(HttpClient|awaitility|CompletableFuture|ForkJoinPool|Thread-).*"))
                        .toList(),
                List.of());
    }

    @Test
    void aShutdownLetsARunningCallFinishAndIsOutOfServiceMeanwhile() {
        CompletableFuture<Void> begun = new CompletableFuture<>();
        CompletableFuture<String> work = new CompletableFuture<>();
        ConfigurableApplicationContext app = Apps.bare(config -> config.namespace(
                        "/",
                        root -> root.reply("work", call -> {
                            begun.complete(null);
                            return work.join();
                        })))
                .run(ENDLESS_SHUTDOWN, "--patchbay.shutdown-timeout=1h");
        HealthIndicator health = app.getBean(HealthIndicator.class);
        try (SocketIoClient client = SocketIoClient.open(Apps.port(app)).join("/", "")) {
            client.begin("'work'");
            Wait.result(begun);

            CompletableFuture<Void> closed = closeInBackground(app);
            Wait.untilEqual(() -> health.health().getStatus(), Status.OUT_OF_SERVICE);
            work.complete("done");

            assertThat(client.next()).isEqualTo("431['done']");
            assertThat(client.next()).startsWith("close 1012");
            Wait.result(closed);
        }
    }

    @Test
    void aClientThatDoesNotReadCannotHoldAShutdownUp() {
        ConfigurableApplicationContext app = Apps.bare(config -> config.get("/large", request -> new byte[50_000_000]))
                .run(ENDLESS_SHUTDOWN, "--server.tomcat.connection-timeout=1h");
        try (RawSocket unread = RawSocket.plain(Apps.port(app)).get("/large")) {
            assertThat(unread.response()).startsWith("HTTP/1.1 200");

            assertThat(closeInBackground(app)).succeedsWithin(Wait.PATIENCE);
        }
    }

    @Test
    void aStoppedContextStartsAgain() {
        try (ConfigurableApplicationContext app =
                Apps.bare(PING).web(WebApplicationType.NONE).run("--patchbay.port=0")) {
            app.stop();
            assertThatThrownBy(() -> app.getBean(Patchbay.class).namespace("/")).hasMessageContaining("is not running");

            app.start();
            try (SocketIoClient client = SocketIoClient.open(Apps.port(app)).join("/", "")) {
                assertThat(client.call("'ping'")).isEqualTo("'pong'");
            }
        }
    }

    private static void beginPoll(RawSocket socket, int port) {
        String target = new PollingClient(new Http(port)).target("polling");
        socket.write(("GET " + target + " HTTP/1.1\r\nHost: here\r\n\r\n").getBytes(UTF_8));
    }

    private static CompletableFuture<Void> closeInBackground(ConfigurableApplicationContext app) {
        return CompletableFuture.runAsync(app::close, job -> new Thread(job).start());
    }
}
