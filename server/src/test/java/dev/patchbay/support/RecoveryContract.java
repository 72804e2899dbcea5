package dev.patchbay.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.AppConfig;
import dev.patchbay.Call;
import dev.patchbay.Namespace;
import dev.patchbay.Patchbay;
import dev.patchbay.User;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The recovery guarantee, which every broker keeps. With several nodes, a client comes back on another one. */
public abstract class RecoveryContract {
    protected static final Duration WINDOW = Duration.ofSeconds(60);

    @RegisterExtension
    protected final TestServer server = new TestServer();

    private final BlockingQueue<String> seen = new LinkedBlockingQueue<>();
    private final AtomicInteger runs = new AtomicInteger();
    private final CountDownLatch release = new CountDownLatch(1);
    private Namespace root;
    private List<Patchbay> nodes;

    /** Starts one node or more with the same settings. */
    protected abstract List<Patchbay> startNodes(Consumer<AppConfig> app);

    /** A window that {@link #outlastShortWindow} passes. */
    protected abstract Duration shortWindow();

    protected abstract void outlastShortWindow();

    /** F18. */
    @Test
    void aClientThatHasHadNoEventKeepsItsIdRoomsAndAttributesAndGetsWhatItMissed() {
        start(WINDOW, 1 << 20);
        ResumingClient client = connect("ann");
        client.link.call("'join','a'");
        client.link.call("'mood','calm'");
        String id = client.link.id();

        drop(client);
        publish("a", 1, 2, 3);
        publish("b", 4);

        assertThat(client.resume(nextNode())).isTrue();
        assertThat(client.link.id()).isEqualTo(id);
        assertThat(client.take(3)).containsExactly("'n',1", "'n',2", "'n',3");
        assertThat(client.link.call("'state'")).isEqualTo("'true [a] calm'");
    }

    /** F20. The server never learns that the old links are dead, until they time out. */
    @Test
    void aSessionIsTakenOverAgainAndAgainAndLivesOnce() {
        start(WINDOW, 1 << 20);
        ResumingClient client = connect("ann");
        client.link.call("'join','a'");

        for (int round = 0; round < 5; round++) {
            publish("a", round);
            assertThat(client.resume(nextNode())).isTrue();
            assertThat(client.take(1)).containsExactly("'n'," + round);
            assertThat(Wait.next(seen)).isEqualTo("REPLACED");
            for (int beat = 0; beat < 2; beat++) {
                server.advance(Duration.ofSeconds(25));
                assertThat(client.link.next()).isEqualTo("2");
                client.link.send("3").assertSilence();
            }
            assertThat(Wait.result(root.clients()).clients()).hasSize(1);
        }
    }

    @Test
    void aClientWhoseEveryLinkDiesWithAnEventOnItsWayStaysRecoverable() {
        start(WINDOW, 1 << 20);
        ResumingClient client = connect("ann");
        client.link.call("'join','a'");

        for (int round = 0; round < 20; round++) {
            publish("a", round);
            assertThat(client.link.next()).startsWith("42[");
            drop(client);
            server.advance(Duration.ofSeconds(10));
            assertThat(client.resume(nextNode())).as("round %d", round).isTrue();
            assertThat(client.take(1)).containsExactly("'n'," + round);
        }
    }

    /** F21. */
    @Test
    void aVolatileOrAckedEventsLastStringIsNotTakenForTheOffset() {
        start(WINDOW, 1 << 20);
        ResumingClient client = connect("ann");
        root.emit("n", 1);
        root.asVolatile().emit("status", "connected");
        root.ask(WINDOW, "question", "text");
        assertThat(client.take(2)).containsExactly("'n',1", "'status','connected'");
        assertThat(client.link.next()).isEqualTo("420['question','text']");

        drop(client);
        root.asVolatile().emit("status", "missed");
        Wait.result(root.emit("n", 2));

        assertThat(client.resume(nextNode())).isTrue();
        assertThat(client.take(1)).containsExactly("'n',2");
        client.link.assertSilence();
    }

    @Test
    void whatWasDoneToAnAbsentClientIsReplayedInOrder() {
        start(WINDOW, 1 << 20);
        ResumingClient client = connect("ann");
        client.link.call("'join','old'");
        String id = client.link.id();
        drop(client);

        publish("new", 1);
        root.toUser("ann").join("new");
        publish("new", 2);
        publish("old", 3);
        root.to("new").leave("old");
        publish("old", 4);
        root.to("new").except(id).emit("n", 5);
        root.toClient(id).emit("n", 6);
        Wait.result(root.to(id, "new").emit("n", 7));

        assertThat(client.resume(nextNode())).isTrue();
        publish("new", 8);
        assertThat(client.take(5)).containsExactly("'n',2", "'n',3", "'n',6", "'n',7", "'n',8");
        assertThat(client.link.call("'state'")).contains("[new]");
    }

    @Test
    void replayAndLiveDeliveryMeetWithNoHoleAndNoRepeat() {
        start(WINDOW, 8 << 20);
        ResumingClient client = connect("ann");
        client.link.call("'join','a'");
        Semaphore allowance = new Semaphore(300);
        CompletableFuture.runAsync(
                () -> IntStream.range(0, 3000).forEach(n -> {
                    allowance.acquireUninterruptibly();
                    root.to("a").emit("n", n);
                }),
                job -> new Thread(job).start());
        Random random = new Random(5);

        for (int n = 0; n < 3000; n++) {
            assertThat(client.take(1)).containsExactly("'n'," + n);
            if (n % 100 == 0) {
                if (random.nextBoolean()) {
                    client.link.socket.reset();
                }
                allowance.release(100);
                assertThat(client.resume(nextNode())).isTrue();
            }
        }
    }

    @Test
    void aSlowReaderCatchesUpOnMoreThanItsOutboundLimit() {
        start(WINDOW, 32 << 20);
        ResumingClient client = connect("ann");
        String text = "x".repeat(100_000);

        IntStream.range(0, 200).forEach(n -> Wait.result(root.emit("big", n, text)));
        assertThat(Wait.next(seen)).isEqualTo("SLOW_READER");

        assertThat(client.resume(nextNode())).isTrue();
        IntStream.range(0, 200).forEach(n -> assertThat(client.take(1).get(0)).startsWith("'big'," + n + ","));
    }

    @Test
    void aClientInAQuietRoomRecoversThoughItsLastEventLeftTheHistoryLongAgo() {
        start(WINDOW, 20_000);
        ResumingClient client = connect("ann");
        client.link.call("'join','quiet'");
        publish("quiet", 1);
        client.take(1);
        publish("busy", IntStream.range(0, 1000).toArray());
        // Each save tells the node how far the history has come, and the clock then makes it take a checkpoint.
        client.link.call("'mood','quiet'");
        server.advance(Duration.ofSeconds(15));
        client.link.call("'mood','saved'");
        publish("quiet", 2);

        assertThat(client.resume(nextNode())).isTrue();
        assertThat(client.take(1)).containsExactly("'n',2");
    }

    @Test
    void historyThatOverflowedIsAGapAndANewSessionFollows() {
        start(WINDOW, 20_000);
        ResumingClient client = connect("ann");
        client.link.call("'join','a'");
        publish("a", 0);
        client.take(1);
        drop(client);
        publish("a", IntStream.range(1, 1000).toArray());

        assertThat(client.resume(nextNode())).isFalse();
        assertThat(client.link.call("'state'")).isEqualTo("'false [] null'");

        drop(client);
        Wait.result(root.emit("n", "after"));
        assertThat(client.resume(nextNode()))
                .as("with the old session's offset")
                .isTrue();
        assertThat(client.take(1)).containsExactly("'n','after'");
    }

    @Test
    void afterTheWindowThereIsAGapAndTasksAreCancelled() {
        start(shortWindow(), 1 << 20);
        ResumingClient client = connect("ann");
        client.link.emit("'job'");
        Wait.untilEqual(runs::get, 1);
        drop(client);

        outlastShortWindow();

        Wait.until(
                () -> {
                    server.advance(Duration.ofSeconds(2));
                    return seen.poll();
                },
                "cancelled"::equals);
        assertThat(client.resume(nextNode())).isFalse();
    }

    @Test
    void aGoodbyeAKickOrAnImpossibleOffsetEndsTheSession() {
        start(WINDOW, 1 << 20);
        ResumingClient client = connect("ann");
        client.link.send("41");
        Wait.next(seen);
        Wait.result(nodes.get(nodes.size() - 1).namespace("/").emit("barrier"));
        assertThat(client.resume(nextNode())).isFalse();

        drop(client);
        Wait.result(root.toUser("ann").disconnect());
        assertThat(client.resume(nextNode())).isFalse();

        client.offset = "connected";
        assertThat(client.resume(nextNode())).isFalse();
        client.offset = "9".repeat(18);
        assertThat(client.resume(nextNode())).isFalse();
    }

    @Test
    void resumingPassesAuthenticationAndAnotherUserGetsNothing() {
        start(WINDOW, 1 << 20);
        ResumingClient ann = connect("ann");
        Wait.result(root.toUser("ann").emit("private"));
        ResumingClient thief = new ResumingClient(server, "bob");
        thief.key = ann.key;

        assertThat(server.engine().send("40{'pid':'" + ann.key + "'}").next()).startsWith("44");
        assertThat(thief.resume(nextNode())).isFalse();
        thief.link.assertSilence();
        assertThat(ann.resume(nextNode())).isTrue();
        assertThat(ann.take(1)).containsExactly("'private'");
    }

    @Test
    void clientsThatCannotResumeGetNoOffset() {
        start(WINDOW, 1 << 20);
        SocketIoClient optedOut = server.engine().join("/", "{'token':'a','recovery':false}");
        SocketIoClient version2 = new SocketIoClient(server.socket("/socket.io/?EIO=3&transport=websocket&token=a"));
        JsonSocket rpc = new JsonSocket(server.socket("/rpc?token=a"));
        assertThat(version2.next()).isEqualTo("40");
        rpc.ask("{'jsonrpc':'2.0','id':1,'method':'state'}");

        root.emit("n", 1);

        assertThat(optedOut.welcome("pid")).isNull();
        assertThat(List.of(optedOut.next(), version2.next())).containsOnly("42['n',1]");
        assertThat(rpc.next()).isEqualTo("{'jsonrpc':'2.0','method':'n','params':[1]}");
    }

    @Test
    void aReplyStaysBehindItsHandlersEmits() {
        start(WINDOW, 1 << 20);
        ResumingClient client = connect("ann");

        for (String handler : List.of("'tell'", "'tell inline'")) {
            int ack = client.link.begin(handler);
            assertThat(client.take(2)).containsExactly("'own'", "'room'");
            assertThat(client.link.next()).isEqualTo("43" + ack + "[]");
        }
    }

    /** F35. */
    @Test
    void anEventStreamResumesByHeaderOrQueryOrSaysThatItCannot() {
        start(WINDOW, 1 << 20);
        String query = "?token=a&topic=t1&topic=t2";
        EventStream stream = server.events(query);
        assertThat(stream.next()).matches("id: [\\w-]{20}\\.\\d+");
        IntStream.range(0, 5).forEach(n -> publish("t" + (1 + n % 2), n));
        String id = Stream.generate(stream::next).limit(5).toList().get(4).replaceAll("id: ([^|]*).*", "$1");
        stream.socket.reset();
        IntStream.range(5, 10).forEach(n -> publish("t" + (1 + n % 2), n));

        for (boolean byHeader : List.of(true, false)) {
            nextNode();
            EventStream resumed = byHeader
                    ? server.events(query, "Last-Event-ID: " + id)
                    : server.events(query + "&lastEventId=" + id);
            IntStream.range(5, 10).forEach(n -> assertThat(resumed.next()).endsWith("|event: n|data: " + n));
        }
        assertThat(server.events(query, "Last-Event-ID: " + "x".repeat(20) + ".1")
                        .next())
                .endsWith("|event: patchbay:gap|data: {}");
    }

    @Test
    void aResumedEventStreamHasTheTopicsOfItsQuery() {
        start(WINDOW, 1 << 20);
        String id = server.events("?token=a&topic=t1").next().substring("id: ".length());

        assertThat(server.http()
                        .get("/events?token=a&topic=refused&lastEventId=" + id)
                        .status())
                .isEqualTo(403);
        EventStream resumed = server.events("?token=a&topic=t2&lastEventId=" + id);
        publish("t1", 1);
        publish("t2", 2);

        assertThat(resumed.next()).endsWith("data: 2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/rpc", "/_ws"})
    void jsonRpcAndSockRpcResumeByTheirExtension(String path) {
        start(WINDOW, 1 << 20);
        JsonSocket first = new JsonSocket(server.socket(path + "?token=a&resume="));
        String welcome = first.next();
        assertThat(welcome).contains("'recovered':false");
        root.emit("n", "one");
        String offset = JsonSocket.field(first.next(), "offset");
        Wait.result(root.emit("n", "two"));

        nextNode();
        JsonSocket second = new JsonSocket(
                server.socket(path + "?token=a&resume=" + JsonSocket.field(welcome, "key") + "&offset=" + offset));

        assertThat(second.next()).contains("'recovered':true", JsonSocket.field(welcome, "id"));
        assertThat(second.next()).contains("two");
        assertThat(first.next()).contains("two");
        assertThat(first.next()).startsWith("close 4000");
    }

    @Test
    void aCallWithAKeyRunsOnceAndItsTaskOutlivesADrop() {
        start(WINDOW, 1 << 20);
        String call = "'patchbay:call',{'event':'job','key':'k1'}";
        ResumingClient client = connect("ann");
        client.link.begin(call);
        Wait.untilEqual(runs::get, 1);
        drop(client);
        server.advance(Duration.ofSeconds(3));

        client.resume(nextNode());
        client.link.begin(call);
        client.link.assertSilence();
        release.countDown();
        assertThat(server.nextWhileTimePasses(client.link)).isEqualTo("431[1]");
        assertThat(client.link.call(call)).isEqualTo("1");
        assertThat(client.link.call(call + ",'other'")).contains("other arguments", "422");
        assertThat(connect("bob").link.call(call)).as("another user's key").isEqualTo("2");
        assertThat(seen).doesNotContain("cancelled");
    }

    private void start(Duration window, long historyBytes) {
        nodes = new ArrayList<>(startNodes(app -> app.namespace("/", config -> {
            config.recovery(window, historyBytes).topic("t{n}");
            config.authenticate(handshake -> handshake.token() == null ? null : User.of(handshake.token()));
            config.onDisconnect((client, reason) -> seen.add(reason.name()));
            config.on("join", String.class, (call, room) -> call.client().join(room));
            config.on("mood", String.class, (call, mood) -> call.client().set("mood", mood));
            config.reply(
                    "state",
                    call -> call.client().isRecovered() + " " + call.client().rooms() + " "
                            + call.client().get("mood", String.class));
            config.on("tell", RecoveryContract::tell);
            config.on("tell inline", RecoveryContract::tell).inline();
            config.task("job", task -> {
                task.onCancel(() -> seen.add("cancelled"));
                int run = runs.incrementAndGet();
                release.await();
                return run;
            });
        })));
        root = nodes.get(0).namespace("/");
    }

    private static void tell(Call call) {
        call.client().emit("own");
        call.client().join("told");
        call.to("told").emit("room");
    }

    private Patchbay nextNode() {
        Collections.rotate(nodes, 1);
        return server.use(nodes.get(nodes.size() - 1));
    }

    private ResumingClient connect(String token) {
        ResumingClient client = new ResumingClient(server, token);
        assertThat(client.resume(nodes.get(nodes.size() - 1))).isFalse();
        return client;
    }

    private void drop(ResumingClient client) {
        client.link.socket.reset();
        Wait.until(seen::poll, "CONNECTION_LOST"::equals);
    }

    private void publish(String room, int... numbers) {
        IntStream.of(numbers).mapToObj(n -> root.to(room).emit("n", n)).toList().forEach(Wait::result);
    }
}
