package dev.patchbay.redis;

import dev.patchbay.Patchbay;
import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Nodes with recovery in {@code /} and without in {@code /plain}, their witnesses, and numbers to send to those. */
final class Rig {
    static final String WITH_PRESENCE = "online";
    static final String KEYS = "{patchbay:0}:";

    private final TestServer server;
    private final List<Witness> witnesses = new ArrayList<>();
    private final NavigableSet<Integer> confirmed = new TreeSet<>();
    private long historyBytes = 32 << 20;
    private int next;

    Rig(TestServer server) {
        this.server = server;
    }

    void keepOnly(long bytes) {
        historyBytes = bytes;
    }

    RedisProcess redis(String... options) {
        return server.closeLater(new RedisProcess(options));
    }

    Tap tap(RedisProcess redis) {
        return server.closeLater(new Tap(redis));
    }

    Patchbay node(String url) {
        return node(Redis.at(url));
    }

    Patchbay node(Redis cluster) {
        return server.start(app -> {
            app.cluster(cluster).heartbeat(Duration.ofDays(1), Duration.ofDays(1));
            app.limits(limits -> limits.roomsPerClient(200_000));
            for (String name : List.of("/", "/plain")) {
                app.namespace(name, namespace -> {
                    if (name.equals("/")) {
                        namespace.recovery(Duration.ofHours(1), historyBytes);
                    }
                    namespace.presence(WITH_PRESENCE);
                    namespace.reply("join", String.class, (call, room) -> {
                        call.client().join(room);
                        return true;
                    });
                    namespace.on(
                            "spread",
                            Integer.class,
                            (call, count) -> IntStream.range(0, count)
                                    .forEach(room -> call.client().join("idle" + room)));
                });
            }
        });
    }

    Witness witness(Patchbay node, String namespace, String room) {
        Witness witness = server.closeLater(new Witness(namespace, room));
        witnesses.add(witness);
        return witness.connect(node).untilInRoom();
    }

    /** Sends the next number to every witness's room, and returns whether that was confirmed. */
    boolean publish(Patchbay sender) {
        int number = next++;
        CompletableFuture<?>[] publishes = witnesses.stream()
                .map(witness -> List.of(witness.namespace, witness.room))
                .distinct()
                .map(to -> sender.namespace(to.get(0)).to(to.get(1)).emit("n", number))
                .toArray(CompletableFuture<?>[]::new);
        boolean done = Wait.result(CompletableFuture.allOf(publishes).handle((none, failure) -> failure == null));
        return done && confirmed.add(number);
    }

    /** Publishes until every witness has got a new number, and then requires that none has lost one in silence. */
    void assertHeals(Patchbay sender, String after) {
        int first = next;
        Wait.untilEqual(() -> publish(sender) && witnesses.stream().allMatch(one -> hasFrom(one, first)), true);
        for (Witness witness : witnesses) {
            // With recovery, a publish that failed must also reach all of its room or none.
            NavigableSet<Integer> due = new TreeSet<>(confirmed);
            witnesses.stream()
                    .filter(other -> other.namespace.equals("/") && witness.namespace.equals("/"))
                    .filter(other -> other.room.equals(witness.room))
                    .forEach(other -> due.addAll(other.numbers()));
            witness.assertWholeOrTold(due, after);
        }
    }

    /** Returns when a node that reaches Redis through a frozen tap has been evicted. */
    void evict(RedisProcess redis, int survivors) {
        Patchbay strict = node(Redis.at(redis.url()).nodeTimeout(Duration.ofSeconds(2)));
        Wait.until(() -> Integer.parseInt(redis.cli("hlen", KEYS + "nodes")), count -> count <= survivors + 1);
        strict.close();
    }

    /** Lets the nodes' time pass until each of these sees exactly these in its room. */
    void assertAllSeeEachOther(Witness... members) {
        Wait.until(
                () -> {
                    server.advance(Duration.ofMillis(100));
                    return Stream.of(members).map(Witness::present).toList();
                },
                views -> views.stream()
                        .allMatch(view -> view.size() == members.length
                                && Stream.of(members).allMatch(member -> view.contains(member.id()))));
    }

    private static boolean hasFrom(Witness witness, int first) {
        return witness.numbers().stream().anyMatch(number -> number >= first);
    }
}
