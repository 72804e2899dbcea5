package dev.patchbay;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No connection takes the workers from the others, and waiting never deadlocks. */
class WorkersTest {
    private static final int HANDLERS = 32;
    private static final String LARGE = "'" + "x".repeat(750_000) + "'";

    @RegisterExtension
    final TestServer server = new TestServer();

    private final CountDownLatch release = new CountDownLatch(1);
    private final AtomicInteger blocked = new AtomicInteger();

    @Test
    void rejoiningGainsNoMoreWorkers() {
        start(app -> {});
        SocketIoClient greedy = server.connect();
        for (int round = 0; round < 100; round++) {
            greedy.emit("'block'").send("41").join("/", "");
        }

        Wait.untilEqual(blocked::get, HANDLERS / 16);
        assertThat(server.connect().call("'echo',1")).isEqualTo("1");
        assertThat(blocked).hasValue(HANDLERS / 16);
        release.countDown();
        Wait.untilEqual(blocked::get, 100);
    }

    @Test
    void manyNamespacesGainNoMoreTasks() {
        start(app -> {});
        SocketIoClient greedy = server.engine();
        for (int team = 0; team < 2; team++) {
            greedy.join("/team/" + team, "");
            IntStream.range(0, 16).forEach(n -> greedy.emit("'task'"));
        }

        assertThat(greedy.join("/team/2", "").call("'task'")).contains("429", "its share of the workers is 32");
        Wait.untilEqual(blocked::get, 32);
        server.connect().emit("'task'");
        Wait.untilEqual(blocked::get, 33);
    }

    @Test
    void aNewcomersTaskRunsWhileOthersHaveAllThatTheyMay() {
        server.start(app -> app.workers(HANDLERS, 20)
                .namespace(
                        "/",
                        root -> root.task("task", task -> {
                            blocked.incrementAndGet();
                            return release.await(1, TimeUnit.MINUTES);
                        })));
        SocketIoClient first = server.connect();
        IntStream.range(0, 16).forEach(n -> first.emit("'task'"));
        Wait.untilEqual(blocked::get, 16);

        SocketIoClient second = server.connect().emit("'task'");

        Wait.untilEqual(blocked::get, 17);
        assertThat(second.call("'task'")).contains("503", "too many tasks");
        release.countDown();
    }

    @Test
    void healthIsAnsweredWhileEveryWorkerIsBusy() {
        start(app -> app.health("/health"));
        IntStream.range(0, HANDLERS + 5).forEach(n -> server.connect().emit("'block'"));
        Wait.untilEqual(blocked::get, HANDLERS);

        assertThat(server.http().get("/health/live").summary()).isEqualTo("200 live");
        assertThat(server.http().get("/health/ready").summary()).isEqualTo("200 ready");
    }

    @Test
    void theApplicationsExecutorRunsHandlersAndTasksAndNeverOnALoop() {
        ThreadPoolExecutor own = new ThreadPoolExecutor(
                1,
                1,
                0,
                TimeUnit.SECONDS,
                new SynchronousQueue<>(),
                job -> new Thread(job, "own"),
                new ThreadPoolExecutor.CallerRunsPolicy());
        server.closeLater(own::shutdownNow);
        start(app -> app.executor(own));
        server.connect().emit("'block'");
        Wait.untilEqual(blocked::get, 1);
        SocketIoClient waiting = server.connect();

        int ack = waiting.begin("'thread'");
        waiting.assertSilence();
        release.countDown();

        assertThat(waiting.next()).isEqualTo("43" + ack + "['own']");
    }

    @Test
    void questionsAskedFromTheAnswersToQuestionsAllEnd() {
        start(app -> {});
        List<SocketIoClient> clients =
                Stream.generate(server::connect).limit(100).toList();
        clients.forEach(client -> client.begin("'ask twice'"));

        clients.forEach(client -> assertThat(client.next()).isEqualTo("420['first']"));
        clients.forEach(client -> client.send("430[1]"));
        clients.forEach(client -> assertThat(client.next()).isEqualTo("421['second']"));
        clients.forEach(client -> client.send("431['yes']"));

        clients.forEach(client -> assertThat(client.next()).isEqualTo("431['yes']"));
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 10})
    void anAnswerIsReadBehindCallsThatAreHeldBack(int calls) {
        start(app -> {});
        SocketIoClient client = server.connect();

        client.begin("'ask'");
        assertThat(client.next()).isEqualTo("420['question']");
        IntStream.range(0, calls).forEach(n -> client.emit("'nothing'," + LARGE));
        client.send("430['yes']");

        assertThat(client.next()).isEqualTo("431['yes']");
    }

    @Test
    void callsThatStandBetweenAQuestionAndItsAnswerAreRefusedInTheEnd() {
        start(app ->
                app.limits(limits -> limits.inboundBytes(1000)).heartbeat(Duration.ofHours(1), Duration.ofHours(1)));
        SocketIoClient client = server.connect();
        client.begin("'ask'");
        assertThat(client.next()).isEqualTo("420['question']");
        CompletableFuture.runAsync(
                () -> {
                    IntStream.range(0, 6).forEach(n -> client.begin("'nothing'," + LARGE));
                    client.send("430['yes']");
                },
                job -> new Thread(job).start());

        CompletableFuture<String> first = CompletableFuture.supplyAsync(client::next, job -> new Thread(job).start());
        Wait.untilEqual(
                () -> {
                    server.advance(Duration.ofMillis(500));
                    return first.isDone();
                },
                true);

        assertThat(first.join()).contains("limits.inboundBytes", "429");
        assertThat(Wait.until(client::next, packet -> !packet.contains("429"))).isEqualTo("431['yes']");
    }

    @Test
    void aCancellationIsReadBehindCallsThatAreHeldBack() {
        start(app -> {});
        SocketIoClient client = server.connect();
        client.begin("'patchbay:call',{'id':1,'event':'task'}");
        IntStream.range(0, 6).forEach(n -> client.emit("'block'," + LARGE));

        client.emit("'patchbay:cancel',{'id':1}");

        assertThat(client.next()).contains("431[", "cancelled");
    }

    @Test
    void aVersion2ClientThatIsNotReadStillGetsItsPongs() {
        start(app -> app.limits(limits -> limits.inboundBytes(1)));
        SocketIoClient client = new SocketIoClient(server.socket("/socket.io/?EIO=3&transport=websocket"));
        assertThat(client.next()).isEqualTo("40");
        client.emit("'block'").emit("'block'");
        Wait.untilEqual(blocked::get, 1);

        CompletableFuture<String> next = CompletableFuture.supplyAsync(client::next, job -> new Thread(job).start());
        Wait.untilEqual(
                () -> {
                    server.advance(Duration.ofMillis(100));
                    return next.isDone();
                },
                true);

        assertThat(next.join()).isEqualTo("3");
    }

    @Test
    void rejoiningOrAnotherNamespaceOfThePatternGainsNoAllowance() {
        server.start(app -> app.namespace(
                "/team/{id}", team -> team.rateLimit(3, Duration.ofHours(1)).reply("one", call -> 1)));
        SocketIoClient client = server.engine().join("/team/1", "");
        IntStream.range(0, 3).forEach(n -> assertThat(client.call("'one'")).isEqualTo("1"));

        assertThat(client.send("41/team/1,").join("/team/1", "").call("'one'")).contains("429");
        assertThat(client.join("/team/2", "").call("'one'")).contains("429");
        assertThat(server.engine().join("/team/1", "").call("'one'")).isEqualTo("1");
    }

    private void start(Consumer<AppConfig> more) {
        Consumer<NamespaceConfig> handlers = namespace -> {
            namespace.reply("echo", Payload.class, (call, value) -> value);
            namespace.on("nothing", call -> {});
            namespace.reply("thread", call -> Thread.currentThread().getName());
            namespace.reply("block", call -> block());
            namespace.task("task", task -> block());
            namespace.reply(
                    "ask",
                    call -> call.client().ask(Duration.ofDays(1), "question").get());
            namespace.reply(
                    "ask twice",
                    call -> call.client()
                            .ask(Duration.ofDays(1), "first")
                            .thenApply(first -> call.client()
                                    .ask(Duration.ofDays(1), "second")
                                    .join()));
        };
        server.start(more.andThen(
                app -> app.workers(HANDLERS, 512).namespace("/", handlers).namespace("/team/{id}", handlers)));
        server.closeLater(release::countDown);
    }

    private boolean block() throws InterruptedException {
        blocked.incrementAndGet();
        return release.await(20, TimeUnit.SECONDS);
    }
}
