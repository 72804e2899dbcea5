package dev.patchbay.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.AppConfig;
import dev.patchbay.ClientInfo;
import dev.patchbay.Patchbay;
import dev.patchbay.Payload;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What presence promises on every broker. With several nodes, the clients take turns among them. */
public abstract class PresenceContract {
    private static final Duration INTERVAL = Duration.ofSeconds(1);

    @RegisterExtension
    protected final TestServer server = new TestServer();

    private final BlockingQueue<String> seen = new LinkedBlockingQueue<>();
    private final CountDownLatch release = new CountDownLatch(1);
    private List<Patchbay> nodes;

    /** Starts one node or more with the same settings. */
    protected abstract List<Patchbay> startNodes(Consumer<AppConfig> app);

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aValueIsInTheListAndTheJoinAndCanBeChangedAndRemoved(boolean recovery) {
        start(recovery);
        SocketIoClient ann = connect();
        ann.call("'show','here'");
        PresenceView anns = join(ann, "room").await(Map.of(ann.id(), "here"));
        SocketIoClient bob = connect();
        bob.call("'show','new'");

        PresenceView bobs = join(bob, "room").await(Map.of(ann.id(), "here", bob.id(), "new"));
        anns.await(Map.of(ann.id(), "here", bob.id(), "new"));
        ann.emit("'show','here'").emit("'show','away'");
        bob.emit("'show',null");

        for (PresenceView view : List.of(anns, bobs)) {
            view.await(Map.of(ann.id(), "away", bob.id(), ""));
            assertThat(view.events).filteredOn("presence:update"::equals).hasSize(2);
        }
        assertThat(bobs.ids()).containsExactly(ann.id(), bob.id());
        assertThat(bob.call("'presence:list','room'"))
                .isEqualTo("{'room':'room','clients':[{'id':'" + ann.id() + "','user':'','value':'away'},{'id':'"
                        + bob.id() + "','user':''}]}");
    }

    @Test
    void aValueThatIsTooLargeIsRefusedByItsLimit() {
        start(false);

        assertThat(connect().call("'show','" + "x".repeat(1023) + "'")).contains("limits.presenceBytes is 1024", "413");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void everyViewEqualsTheRoomAfterARushOfJoinsLeavesAndUpdates(boolean recovery) {
        start(recovery);
        Random random = new Random(7);
        List<SocketIoClient> clients = Stream.generate(this::connect).limit(30).toList();
        for (int step = 0; step < 600; step++) {
            String[] steps = {"'join','room'", "'show','" + step + "'", "'leave','room'"};
            int who = random.nextInt(clients.size());
            // Those whose views are checked never leave, so each has one list to apply the changes to.
            clients.get(who).emit(steps[random.nextInt(who < 20 ? 2 : 3)]);
        }

        Map<String, String> expected = new HashMap<>();
        for (SocketIoClient client : clients.subList(0, 20)) {
            client.emit("'join','room'").emit("'show','last'");
            expected.put(client.id(), "last");
        }
        clients.subList(20, 30).forEach(client -> client.emit("'leave','room'"));

        clients.subList(0, 20).forEach(client -> new PresenceView(client).await(expected));
        SocketIoClient late = connect();
        expected.put(late.id(), "");
        join(late, "room").await(expected);
    }

    @Test
    void aListenerThatBlocksHoldsUpNoPresence() {
        start(false);
        SocketIoClient ann = connect();
        join(ann, "blocked").awaitMembers(ann);
        assertThat(Wait.next(seen)).isEqualTo("blocked");
        server.use(nodes.get(nodes.size() - 1));
        SocketIoClient bob = server.connect();

        join(bob, "room").awaitMembers(bob);

        release.countDown();
    }

    @Test
    void aBatchHasAnIntervalsChangesAndTheCount() {
        start(false);
        SocketIoClient ann = connect();
        PresenceView anns = join(ann, "hall").awaitMembers(ann);
        List<SocketIoClient> crowd = Stream.generate(this::connect).limit(10).toList();
        crowd.forEach(client -> client.emit("'join','hall'").emit("'show','in'"));
        crowd.get(0).emit("'leave','hall'");
        Map<String, String> expected = new HashMap<>(Map.of(ann.id(), ""));
        crowd.subList(1, 10).forEach(client -> expected.put(client.id(), "in"));
        Wait.until(() -> membersOf("hall"), members -> members.equals(expected.keySet()));
        ann.assertSilence();

        int intervals = passIntervalsUntil(() -> {
            anns.await(expected);
            new PresenceView(crowd.get(9)).await(expected);
        });

        assertThat(anns.events.subList(1, anns.events.size()))
                .containsOnly("presence:changes")
                .hasSizeLessThanOrEqualTo(intervals);
    }

    @Test
    void aCountedRoomTellsItsNumberAndNoNames() {
        start(false);
        SocketIoClient ann = connect();
        assertThat(ann.emit("'join','stadium'").next()).isEqualTo("42['presence:count',{'room':'stadium','count':1}]");
        assertThat(ann.call("'presence:list','stadium'")).contains("counted, and not listed");
        SocketIoClient bob = connect().emit("'join','stadium'");

        passIntervalsUntil(() -> assertThat(List.of(ann.next(), bob.next()))
                .containsOnly("42['presence:count',{'room':'stadium','count':2}]"));
        bob.socket.reset();
        passIntervalsUntil(() -> assertThat(ann.next()).isEqualTo("42['presence:count',{'room':'stadium','count':1}]"));
    }

    @Test
    void aResumedClientKeepsItsPlaceAndValueWhetherItsDropWasSeenOrNot() {
        start(true);
        ResumingClient ann = new ResumingClient(server, "ann");
        ann.resume(nextNode());
        SocketIoClient bob = connect();
        PresenceView bobs = join(bob, "room").awaitMembers(bob);
        ann.link.call("'show','0'");
        join(ann.link, "room").await(Map.of(ann.link.id(), "0", bob.id(), ""));
        bobs.await(Map.of(ann.link.id(), "0", bob.id(), ""));

        for (int round = 0; round < 10; round++) {
            if (round % 2 == 0) {
                ann.link.socket.reset();
            }
            assertThat(ann.resume(nextNode())).isTrue();
            PresenceView anns = new PresenceView(ann.link).await(Map.of(ann.link.id(), "" + round, bob.id(), ""));
            Map<String, String> changed = Map.of(ann.link.id(), "" + (round + 1), bob.id(), "");
            ann.link.emit("'show','" + (round + 1) + "'");
            anns.await(changed);
            bobs.await(changed);
        }

        SocketIoClient late = connect();
        PresenceView lates = join(late, "room").await(Map.of(ann.link.id(), "10", bob.id(), "", late.id(), ""));
        assertThat(lates.ids()).as("in the order of their first connections").startsWith(ann.link.id());
    }

    @Test
    void aTakeoverThatEndsInAGapLeavesNoGhost() {
        start(true);
        SocketIoClient bob = connect();
        ResumingClient ann = new ResumingClient(server, "ann");
        ann.resume(nextNode());
        String formerId = ann.link.id();
        join(ann.link, "room");
        PresenceView bobs = join(bob, "room").awaitMembers(ann.link, bob);
        ann.offset = "9".repeat(18);

        assertThat(ann.resume(nextNode())).isFalse();

        bobs.awaitMembers(bob);
        assertThat(Wait.next(seen)).isEqualTo(formerId + " left");
    }

    private void start(boolean recovery) {
        nodes = new ArrayList<>(startNodes(app -> app.heartbeat(Duration.ofHours(1), Duration.ofHours(1))
                .namespace("/", root -> {
                    if (recovery) {
                        root.recovery(Duration.ofMinutes(1));
                    }
                    root.presence("room").presence("blocked");
                    root.presence("hall", INTERVAL).presenceCount("stadium", INTERVAL);
                    root.on("join", String.class, (call, room) -> call.client().join(room));
                    root.on("leave", String.class, (call, room) -> call.client().leave(room));
                    root.on(
                            "show",
                            Payload.class,
                            (call, value) -> call.client().setPresence(value));
                    root.onRoomChange("blocked", change -> {
                        seen.add("blocked");
                        release.await();
                    });
                    root.onRoomChange("room", change -> {
                        if (!change.joined()) {
                            seen.add(change.client().id() + " left");
                        }
                    });
                })));
    }

    private Patchbay nextNode() {
        Collections.rotate(nodes, 1);
        return server.use(nodes.get(nodes.size() - 1));
    }

    private SocketIoClient connect() {
        nextNode();
        return server.connect();
    }

    private static PresenceView join(SocketIoClient client, String room) {
        return new PresenceView(client.emit("'join','" + room + "'"));
    }

    private Set<String> membersOf(String room) {
        return Wait.result(nodes.get(0).namespace("/").to(room).clients()).clients().stream()
                .map(ClientInfo::id)
                .collect(Collectors.toSet());
    }

    /** Returns how many it took. */
    private int passIntervalsUntil(Runnable reading) {
        CompletableFuture<Void> read = CompletableFuture.runAsync(reading, job -> new Thread(job).start());
        AtomicInteger intervals = new AtomicInteger();
        Wait.untilEqual(
                () -> {
                    intervals.incrementAndGet();
                    server.advance(INTERVAL);
                    return read.isDone();
                },
                true);
        read.join();
        return intervals.get();
    }
}
