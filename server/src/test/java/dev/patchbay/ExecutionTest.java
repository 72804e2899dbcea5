package dev.patchbay;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ExecutionTest {
    @RegisterExtension
    final TestServer server = new TestServer();

    private final CountDownLatch release = new CountDownLatch(1);
    private final BlockingQueue<String> seen = new LinkedBlockingQueue<>();

    @Test
    void aBlockedHandlerHoldsUpItsOwnClientOnly() {
        server.startRoot(root -> {
            root.on("block", call -> release.await());
            root.reply("quick", call -> 1).inline();
        });
        SocketIoClient blocked = server.connect();
        blocked.begin("'block'");
        blocked.begin("'quick'");

        for (int i = 0; i < 4; i++) {
            assertThat(server.connect().call("'quick'")).isEqualTo("1");
        }
        release.countDown();

        assertThat(List.of(blocked.next(), blocked.next())).containsExactly("431[]", "432[1]");
    }

    @Test
    void mixedInlineAndWorkerCallsAreAnsweredInOrder() {
        server.startRoot(root -> {
            root.reply("worker", Integer.class, (call, n) -> n);
            root.reply("inline", Integer.class, (call, n) -> n).inline();
        });
        SocketIoClient client = server.connect();
        Random random = new Random(7);

        IntStream.rangeClosed(1, 2000)
                .forEach(n -> client.begin((random.nextBoolean() ? "'worker'," : "'inline',") + n));

        IntStream.rangeClosed(1, 2000).forEach(n -> assertThat(client.next()).isEqualTo("43" + n + "[" + n + "]"));
    }

    @Test
    void inlineHandlersRunOnTheLoopAndOthersOffIt() {
        server.startRoot(root -> {
            root.reply("inline", call -> Thread.currentThread().toString()).inline();
            root.reply("worker", call -> Thread.currentThread().toString());
        });
        SocketIoClient client = server.connect();

        assertThat(client.call("'inline'")).contains("patchbay-loop");
        assertThat(client.call("'worker'"))
                .contains(Runtime.version().feature() >= 21 ? "VirtualThread" : "patchbay-worker");
    }

    @Test
    void aTaskRunsBesideLaterCallsAndReportsToThoseWhoAsk() {
        server.startRoot(root -> root.task("job", task -> {
            task.progress(task.options());
            release.await();
            return "done";
        }));
        SocketIoClient asking = server.connect();
        SocketIoClient plain = server.connect();

        asking.begin("'patchbay:call',{'id':'a','event':'job','options':{'page':2}}");
        plain.begin("'job'");

        assertThat(asking.next()).isEqualTo("42['patchbay:progress',{'id':'a','value':{'page':2}}]");
        asking.assertSilence();
        release.countDown();
        assertThat(asking.next()).isEqualTo("431['done']");
        assertThat(plain.next()).isEqualTo("431['done']");
    }

    @Test
    void cancellingInterruptsTheTaskAndAnswersOnce() {
        server.startRoot(root -> root.task("job", this::blockUntilCancelled));
        SocketIoClient client = server.connect();
        client.begin("'patchbay:call',{'id':1,'event':'job'}");
        assertThat(Wait.next(seen)).isEqualTo("started");

        client.emit("'patchbay:cancel',{'id':1}");

        assertThat(client.next()).isEqualTo("431[{'emitError':'cancelled','evt':'job','code':499}]");
        assertThat(List.of(Wait.next(seen), Wait.next(seen))).containsExactlyInAnyOrder("interrupted", "onCancel");
        assertThat(client.call("'patchbay:cancel',{'id':1}")).isEqualTo("false");
    }

    @Test
    void aTaskIsCancelledWhenItsCallerIsGone() {
        server.startRoot(root -> root.task("job", this::blockUntilCancelled));
        SocketIoClient client = server.connect().emit("'job'");
        assertThat(Wait.next(seen)).isEqualTo("started");

        client.socket.reset();

        assertThat(List.of(Wait.next(seen), Wait.next(seen))).containsExactlyInAnyOrder("interrupted", "onCancel");
    }

    @Test
    void cancellingReachesTheFutureThatATaskReturned() {
        CompletableFuture<String> work = new CompletableFuture<>();
        server.startRoot(root -> root.task("job", task -> {
            seen.add("started");
            return work;
        }));
        SocketIoClient client = server.connect().emit("'job'");
        Wait.next(seen);

        client.close();

        Wait.untilEqual(work::isCancelled, true);
    }

    @Test
    void callsThatArrivedBeforeADisconnectStillRunAheadOfItsHook() {
        Namespace root = server.startRoot(config -> {
            config.on("save", String.class, (call, text) -> {
                release.await();
                seen.add(text);
            });
            config.onDisconnect((client, reason) -> seen.add("gone"));
        });
        server.connect().emit("'save','a'").emit("'save','b'").close();
        Wait.untilEqual(() -> root.clients().join().clients().size(), 0);

        release.countDown();

        assertThat(List.of(Wait.next(seen), Wait.next(seen), Wait.next(seen))).containsExactly("a", "b", "gone");
    }

    @Test
    void closingLetsRunningCallsFinishAndRefusesNewOnes() {
        Patchbay patchbay =
                server.start(app -> app.shutdownTimeout(Wait.PATIENCE).namespace("/", root -> {
                    root.task("slow", task -> release.await(20, TimeUnit.SECONDS));
                    root.onDisconnect((client, reason) -> seen.add(reason.name()));
                }));
        SocketIoClient client = server.connect();
        client.begin("'slow'");
        client.assertSilence();

        CompletableFuture<Void> closed = CompletableFuture.runAsync(patchbay::close);
        Wait.until(() -> client.call("'any'"), answer -> answer.contains("shutting down"));
        release.countDown();

        assertThat(client.next()).isEqualTo("431[true]");
        assertThat(client.next()).isEqualTo("close 1012 the server is restarting");
        Wait.result(closed);
        assertThat(seen).containsExactly("SERVER_STOPPING");
    }

    private Object blockUntilCancelled(Task task) throws InterruptedException {
        task.onCancel(() -> seen.add("onCancel"));
        try {
            seen.add("started");
            release.await();
            return "done";
        } catch (InterruptedException e) {
            seen.add(task.isCancelled() ? "interrupted" : "interrupted but not cancelled");
            throw e;
        }
    }
}
