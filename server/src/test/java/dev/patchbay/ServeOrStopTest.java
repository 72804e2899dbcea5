package dev.patchbay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchbay.internal.Server;
import dev.patchbay.internal.config.AppSettings;
import dev.patchbay.internal.loop.Clock;
import dev.patchbay.internal.transport.Transport;
import dev.patchbay.internal.transport.netty.NettyTransport;
import dev.patchbay.support.RawSocket;
import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import io.netty.util.internal.ThreadExecutorMap;
import java.io.IOException;
import java.net.ConnectException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An error in the application fails one call, and a server that cannot go on stops as a failure. */
class ServeOrStopTest {
    @RegisterExtension
    final TestServer server = new TestServer();

    /** A value that cannot be written. */
    public static class Unlinked {
        public String getName() {
            throw new NoClassDefFoundError("com/example/Missing");
        }
    }

    /** A process whose loop fails as its argument says. */
    public static final class Doomed {
        public static void main(String[] arguments) {
            AppSettings settings = Server.declare(app -> app.port(0).eventLoops(1));
            Transport transport = new NettyTransport(settings, Clock.SYSTEM);
            Patchbay patchbay = new Server(settings, () -> transport).start();
            Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                patchbay.close();
                System.out.println("the hook has run");
            }));
            transport.loops().get(0).execute(() -> {
                if (arguments[0].equals("thread")) {
                    ThreadExecutorMap.currentExecutor().shutdownGracefully(0, 0, TimeUnit.SECONDS);
                } else {
                    throw new OutOfMemoryError("in a test");
                }
            });
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"getter", "inline getter", "task getter", "memory", "mapper"})
    void anErrorInTheApplicationFailsThatCallAlone(String event) {
        server.start(app -> app.mapException(IOException.class, thrown -> {
                    throw new NoClassDefFoundError("com/example/Missing");
                })
                .namespace("/", root -> {
                    root.reply("getter", call -> new Unlinked());
                    root.reply("inline getter", call -> new Unlinked()).inline();
                    root.task("task getter", task -> new Unlinked());
                    root.reply("memory", call -> new long[Integer.MAX_VALUE]).inline();
                    root.reply("mapper", call -> Files.size(Path.of("no such file")));
                    root.reply("echo", Payload.class, (call, value) -> value);
                }));
        SocketIoClient client = server.connect();

        assertThat(client.call("'" + event + "'")).contains("'code':500");

        assertThat(client.call("'echo',1")).isEqualTo("1");
        server.log.expect("the handler for '" + event + "'");
    }

    @Test
    void aLoopThatRunsOutOfMemoryClosesThePortAndTellsTheApplication() {
        CompletableFuture<Throwable> told = new CompletableFuture<>();
        Patchbay patchbay = server.start(app -> app.onFailure(told::complete).namespace("/", root -> {}));
        int port = server.port();
        SocketIoClient client = server.connect();
        Error cause = new OutOfMemoryError("in a test");

        server.loops().get(1).execute(() -> {
            throw cause;
        });

        assertThat(Wait.result(told)).isSameAs(cause);
        assertThat(client.next()).startsWith("close 1012");
        assertThat(patchbay.isReady()).isFalse();
        assertThatThrownBy(() -> RawSocket.plain(port)).hasCauseInstanceOf(ConnectException.class);
        server.log.expect("cannot go on");
    }

    @ParameterizedTest
    @ValueSource(strings = {"memory", "thread"})
    void byDefaultTheProcessThenEndsAsAFailure(String cause, @TempDir Path folder) throws Exception {
        Path output = folder.resolve("output");
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Doomed.class.getName(),
                        cause)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        server.closeLater(process::destroyForcibly);

        assertThat(process.waitFor(90, TimeUnit.SECONDS)).isTrue();

        assertThat(process.exitValue()).isEqualTo(1);
        assertThat(Files.readString(output)).contains("the hook has run").doesNotContain("Exception in thread");
    }

    @Test
    void livenessFailsWhileALoopIsHeld() {
        server.start(app -> app.health("/health"));
        CompletableFuture<Void> release = new CompletableFuture<>();
        RawSocket probe = server.closeLater(RawSocket.plain(server.port()));
        assertThat(probe.get("/health/live").readUntil("live")).isEqualTo("live");
        // The listener has the first loop, so the first socket has the second.
        CountDownLatch held = new CountDownLatch(1);
        server.loops().get(0).execute(() -> {
            held.countDown();
            release.join();
        });
        Wait.untilEqual(held::getCount, 0L);

        try {
            server.moveClock(Duration.ofSeconds(31));
            assertThat(probe.get("/health/live").response()).startsWith("HTTP/1.1 503");
        } finally {
            release.complete(null);
        }
    }

    @Test
    void closingLetsIdleClientsGoWhileAnothersCallRuns() {
        CountDownLatch release = new CountDownLatch(1);
        Patchbay patchbay = server.start(app -> app.shutdownTimeout(Duration.ofMinutes(1))
                .namespace("/", root -> root.task("slow", task -> release.await(1, TimeUnit.MINUTES))));
        SocketIoClient idle = server.connect();
        SocketIoClient busy = server.connect();
        busy.begin("'slow'");
        busy.assertSilence();

        new Thread(patchbay::close).start();

        assertThat(idle.next()).startsWith("close 1012");
        release.countDown();
        assertThat(List.of(busy.next(), busy.next()))
                .containsExactly("431[true]", "close 1012 the server is restarting");
    }
}
