package dev.patchbay.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchbay.Patchbay;
import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Once the cause has gone, the cluster works again by itself. */
class HealingTest {
    @RegisterExtension
    final TestServer server = new TestServer();

    private final Rig rig = new Rig(server);

    @Test
    void aFullRedisRefusesPublishesUntilItsHistoryIsOldAndLetsANodeStart() {
        RedisProcess redis = rig.redis();
        Patchbay node = rig.node(redis.url());
        Witness witness = rig.witness(node, "/", "room");
        rig.assertHeals(node, "the start");
        IntStream.range(0, 100)
                .forEach(n -> Wait.result(node.namespace("/").to("nobody").emit("n", "x".repeat(100_000))));

        redis.cli("config", "set", "maxmemory", "8mb");

        assertThatThrownBy(() -> Wait.result(node.namespace("/").emit("n", -2))).hasMessageContaining("Redis is full");
        Wait.untilEqual(node::isReady, false);
        server.log.expect("is full");
        Patchbay later = rig.node(redis.url());

        // As if the history had been kept long enough.
        redis.cli("eval", "redis.call('del', 'none') redis.call('hset', KEYS[1], '/', 1)", "1", Rig.KEYS + "journals");

        rig.assertHeals(later, "a full Redis");
        Wait.untilEqual(node::isReady, true);
        assertThat(witness.gaps()).isZero();
    }

    /** Each fails at another point of a batch. */
    @ParameterizedTest
    @ValueSource(strings = {"unlink", "zadd", "hincrby", "xadd"})
    void aBatchThatFailsHalfwayIsNeverSeenInPart(String command) {
        RedisProcess redis = rig.redis();
        Patchbay sender = rig.node(redis.url());
        Patchbay holder = rig.node(redis.url());
        rig.witness(holder, "/plain", "room");
        rig.witness(holder, "/", "room");
        Witness away = rig.witness(holder, "/", "room");
        rig.assertHeals(sender, "the start");
        away.close();

        redis.cli("acl", "setuser", "default", "-" + command);
        CompletableFuture<Boolean> publishing = CompletableFuture.supplyAsync(() -> rig.publish(sender));
        server.log.expect("Writing to Redis");
        redis.cli("acl", "setuser", "default", "+" + command);
        Wait.result(publishing);
        away.connect(holder);

        rig.assertHeals(sender, "an error in " + command);
    }

    @Test
    void aSlotMovesUnderTrafficWithNoGapWhicheverKeyGoesFirst() {
        RedisShards shards = new RedisShards(server);
        Redis cluster =
                Redis.at(shards.all.get(0).url()).publishTimeout(Wait.PATIENCE).nodeTimeout(Wait.PATIENCE);
        Patchbay sender = rig.node(cluster);
        Patchbay holder = rig.node(cluster);
        List<Witness> witnesses = List.of(rig.witness(holder, "/plain", "room"), rig.witness(holder, "/", "room"));
        rig.assertHeals(sender, "the start");

        for (String first :
                List.of("index:*", "log:*", "meta", "node*", "inbox:*", "routes:*", "listeners", "journals", "sess*")) {
            List<CompletableFuture<Boolean>> publishing = new ArrayList<>();
            shards.move(Rig.KEYS, first, () -> {
                publishing.add(CompletableFuture.supplyAsync(() -> rig.publish(sender)));
                Wait.untilEqual(sender::isReady, false);
            });

            assertThat(Wait.result(publishing.get(0))).isTrue();
            rig.assertHeals(sender, "a move that began with " + first);
        }
        assertThat(witnesses).allMatch(witness -> witness.gaps() == 0);
    }

    @Test
    void scriptsTouchOnlyTheKeysThatTheyDeclare() throws IOException {
        RedisProcess redis = rig.redis();
        Process monitor = redis.startCli("monitor");
        server.closeLater(monitor::destroy);
        BufferedReader commands = monitor.inputReader();
        assertThat(commands.readLine()).isEqualTo("OK");

        Patchbay sender = rig.node(redis.url());
        Patchbay holder = rig.node(redis.url());
        Witness witness = rig.witness(holder, "/", Rig.WITH_PRESENCE);
        rig.assertHeals(sender, "the start");
        witness.close();
        rig.publish(sender);
        witness.connect(sender);
        rig.assertHeals(sender, "a resume");
        holder.close();
        redis.cli("del", Rig.KEYS + "listeners");
        rig.assertHeals(sender, "a new epoch");
        redis.cli("echo", "the end");

        String call = "";
        List<String> touched = new ArrayList<>();
        for (String line = commands.readLine(); !line.contains("the end"); line = commands.readLine()) {
            String[] words = line.split("\"", -1);
            if (!line.contains(" lua] ")) {
                call = line;
            } else if (words.length > 3) {
                assertThat(call).contains('"' + words[3] + '"');
                touched.add(words[3]);
            }
        }
        Stream.of("inbox:", "log:", "session:", "evicted:")
                .forEach(kind -> assertThat(touched).anyMatch(key -> key.startsWith(Rig.KEYS + kind)));
    }

    @Test
    void theRoutesOfADeadNodeAreSweptAway() {
        RedisProcess redis = rig.redis();
        Tap tap = rig.tap(redis);
        rig.node(tap.url());
        server.engine().join("/plain", "").call("'spread',1500");
        rig.node(redis.url());
        assertThat(redis.cli("hkeys", Rig.KEYS + "listeners")).contains("idle");

        tap.freeze();
        rig.evict(redis, 1);

        Wait.until(() -> redis.cli("hkeys", Rig.KEYS + "listeners"), routes -> !routes.contains("/plain"));
        tap.thaw();
    }
}
