package dev.patchbay.redis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.Patchbay;
import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever happens to the data, each client gets everything or is told of a gap, and events flow again. */
class DataLossTest {
    private static final List<String> KINDS = List.of(
            "meta",
            "nodes",
            "listeners",
            "node:*",
            "routes:*",
            "inbox:*",
            "journals",
            "log:*",
            "index:*",
            "route-floors:*",
            "namespace-floors:*",
            "session:*");

    /** Lua for each key of a kind: before two publishes, before two more, and after those. */
    enum Harm {
        DELETED("", "redis.call('del', key)", ""),
        OF_ANOTHER_TYPE("", "redis.call('del', key) redis.call('rpush', key, 'x')", ""),
        OF_ANOTHER_TYPE_FOR_A_WHILE(
                "",
                "redis.call('rename', key, 'copy' .. key) redis.call('rpush', key, 'x')",
                "redis.call('rename', 'copy' .. key, key)"),
        PUT_BACK_AS_IT_WAS("redis.call('copy', key, 'copy' .. key)", "redis.pcall('rename', 'copy' .. key, key)", "");

        private final String first;
        private final String second;
        private final String third;

        Harm(String first, String second, String third) {
            this.first = first;
            this.second = second;
            this.third = third;
        }
    }

    @RegisterExtension
    final TestServer server = new TestServer();

    private final Rig rig = new Rig(server);

    @ParameterizedTest
    @EnumSource
    void anyKindOfKey(Harm harm) {
        RedisProcess redis = rig.redis();
        rig.keepOnly(50_000);
        Patchbay sender = rig.node(redis.url());
        Patchbay holder = rig.node(redis.url());
        rig.witness(holder, "/plain", "room");
        rig.witness(holder, "/", "room");
        Witness away = rig.witness(holder, "/", "room");

        for (String kind : KINDS) {
            // Floors exist once the history has overflowed.
            sender.namespace("/").to("nobody").emit("n", "x".repeat(50_000));
            rig.assertHeals(sender, "the start");
            assertThat(redis.cli("keys", Rig.KEYS + "*").lines())
                    .allMatch(key -> key.contains("evicted:")
                            || KINDS.stream().anyMatch(known -> key.startsWith(Rig.KEYS + known.replace("*", ""))));
            away.close();
            forEachKey(redis, "", kind, harm.first);
            rig.publish(sender);
            rig.publish(sender);
            forEachKey(redis, "", kind, harm.second);
            rig.publish(sender);
            rig.publish(sender);
            forEachKey(redis, "copy", kind, harm.third);
            forEachKey(redis, "copy", kind, "redis.call('del', 'copy' .. key)");
            away.connect(sender);

            rig.assertHeals(sender, kind + " was " + harm);
        }
    }

    @Test
    void aStoredValueOfAnotherTypeCountsAsGoneAndHarmsNothingElse() {
        RedisProcess redis = rig.redis();
        Patchbay node = rig.node(redis.url());
        Witness witness = rig.witness(node, "/", "room");
        SocketIoClient caller = server.engine().join("/plain", "");
        String once = "'patchbay:call',{'event':'join','key':'k'},";
        assertThat(caller.call(once + "'first'")).isEqualTo("true");
        assertThat(caller.call(once + "'second'")).contains("422");

        forEachKey(redis, "", "value:*", Harm.OF_ANOTHER_TYPE.second);

        assertThat(caller.call(once + "'second'")).isEqualTo("true");
        rig.assertHeals(node, "a value of another type");
        assertThat(witness.gaps()).isZero();
    }

    @Test
    void anInboxThatIsDeletedBeforeItIsRead() {
        RedisProcess redis = rig.redis();
        Tap tap = rig.tap(redis);
        Patchbay holder = rig.node(tap.url());
        String inbox = Rig.KEYS + "inbox:" + redis.cli("hkeys", Rig.KEYS + "nodes");
        Patchbay sender = rig.node(redis.url());
        List<Witness> witnesses = List.of(rig.witness(holder, "/plain", "room"), rig.witness(holder, "/", "room"));
        rig.assertHeals(sender, "the start");

        tap.freeze();
        assertThat(rig.publish(sender)).isTrue();
        assertThat(redis.cli("del", inbox)).isEqualTo("1");
        assertThat(rig.publish(sender)).isTrue();
        tap.thaw();

        rig.assertHeals(sender, "the loss of an inbox");
        assertThat(witnesses).allMatch(witness -> witness.gaps() > 0);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aSnapshotThatIsLoaded(int times) {
        RedisProcess redis = rig.redis();
        Patchbay node = rig.node(redis.url());
        Witness away = rig.witness(node, "/", "room");
        rig.assertHeals(node, "the start");
        away.close();
        Wait.until(() -> node.namespace("/").clients().join().clients(), List::isEmpty);
        redis.cli("save");
        IntStream.range(0, 3).forEach(n -> assertThat(rig.publish(node)).isTrue());

        for (int i = 0; i < times; i++) {
            redis.kill();
            redis.start();
            Wait.untilEqual(() -> rig.publish(node), true);
        }
        away.connect(node);

        rig.assertHeals(node, "a snapshot");
        assertThat(away.gaps()).isOne();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFailoverToAReplicaThatWasBehind(boolean senderIsEvictedFirst) {
        RedisProcess master = rig.redis("--repl-diskless-sync-delay", "0");
        RedisProcess replica = rig.redis("--replicaof", "127.0.0.1", String.valueOf(master.port));
        Tap ofSender = rig.tap(master);
        Tap ofHolder = rig.tap(master);
        Patchbay sender = rig.node(ofSender.url());
        Patchbay holder = rig.node(ofHolder.url());
        List<Witness> witnesses = List.of(rig.witness(holder, "/plain", "room"), rig.witness(holder, "/", "room"));
        rig.assertHeals(sender, "the start");

        // The holder sees nothing that the replica lacks, so only the sender can know of the loss.
        ofHolder.freeze();
        master.cli("set", "mark", "1");
        Wait.untilEqual(() -> replica.cli("get", "mark"), "1");
        replica.cli("replicaof", "no", "one");
        assertThat(rig.publish(sender)).isTrue();
        ofSender.freeze();
        List.of(ofSender, ofHolder).forEach(tap -> tap.leadTo(replica));
        ofHolder.thaw();
        if (senderIsEvictedFirst) {
            rig.evict(replica, 1);
        }
        ofSender.thaw();

        rig.assertHeals(sender, "a failover");
        assertThat(witnesses).allMatch(witness -> witness.gaps() > 0);
    }

    @Test
    void aRedisThatEvictsKeysIsWarnedOfOnceByEachNode() {
        RedisProcess redis = rig.redis("--maxmemory", "8mb", "--maxmemory-policy", "allkeys-lru");
        Patchbay sender = rig.node(redis.url());
        Patchbay holder = rig.node(redis.url());
        Witness plain = rig.witness(holder, "/plain", "room");
        rig.witness(holder, "/", "room");
        rig.assertHeals(sender, "the start");

        Wait.until(
                () -> {
                    redis.cli("eval", "for i = 1, 400 do redis.call('setrange', 'other' .. i, 30000, 'x') end", "0");
                    rig.publish(sender);
                    return plain.gaps();
                },
                gaps -> gaps > 0);
        redis.cli("eval", "for i = 1, 400 do redis.call('del', 'other' .. i) end", "0");

        rig.assertHeals(sender, "evictions");
        assertThat(server.log.matching("maxmemory-policy allkeys-lru")).hasSize(2);
    }

    @Test
    void aNodeWithManyRoomsIsReadyOnlyWithAllOfThemAndItsSessionsMissNothing() {
        RedisProcess redis = rig.redis();
        Tap tap = rig.tap(redis);
        Patchbay large = rig.node(tap.url());
        SocketIoClient spread = server.engine().join("/plain", "").emit("'spread',100000");
        Wait.until(() -> routes(redis), count -> count > 100_000);
        Patchbay sender = rig.node(redis.url());
        List<Witness> resuming = IntStream.range(0, 20)
                .mapToObj(n -> rig.witness(large, "/", "room" + n))
                .toList();
        rig.assertHeals(sender, "the start");

        tap.freeze();
        rig.evict(redis, 1);
        rig.publish(sender);
        tap.thaw();
        server.log.expect("it has evicted this node");
        Wait.untilEqual(() -> rig.publish(sender) && large.isReady(), true);

        assertThat(routes(redis)).isGreaterThan(100_000);
        rig.assertHeals(sender, "an eviction");
        assertThat(resuming).allMatch(witness -> witness.gaps() == 0);
        assertThat(spread.next()).contains("patchbay:gap");
    }

    @Test
    void aClientThatJoinedWhileItsNodeWasCutOffIsToldOfAGapAndNoOtherIs() {
        RedisProcess redis = rig.redis();
        Tap tap = rig.tap(redis);
        Patchbay sender = rig.node(Redis.at(redis.url()).nodeTimeout(Wait.PATIENCE));
        Patchbay cutOff = rig.node(tap.url());
        Witness earlier = rig.witness(cutOff, "/plain", "old");
        SocketIoClient joining = server.engine().join("/plain", "");
        rig.assertHeals(sender, "the start");
        int before = earlier.gaps();

        tap.freeze();
        assertThat(joining.call("'join','new'")).isEqualTo("true");
        Wait.result(sender.namespace("/plain").to("new").emit("n", 1));
        rig.publish(sender);
        tap.thaw();

        assertThat(joining.next()).isEqualTo("42/plain,['patchbay:gap',{}]");
        sender.namespace("/plain").to("new").emit("n", 2);
        assertThat(joining.next()).isEqualTo("42/plain,['n',2]");
        rig.assertHeals(sender, "an outage");
        assertThat(earlier.gaps()).isEqualTo(before);
    }

    /** The most routes that any node has. */
    private static int routes(RedisProcess redis) {
        return redis.cli("keys", Rig.KEYS + "routes:*")
                .lines()
                .mapToInt(key -> Integer.parseInt(redis.cli("hlen", key)))
                .max()
                .orElse(0);
    }

    private static void forEachKey(RedisProcess redis, String before, String kind, String step) {
        if (!step.isEmpty()) {
            String script = "for _, found in ipairs(redis.call('keys', ARGV[1] .. ARGV[2])) do"
                    + " local key = string.sub(found, #ARGV[1] + 1) " + step + " end return 'done'";
            assertThat(redis.cli("eval", script, "0", before, Rig.KEYS + kind)).isEqualTo("done");
        }
    }
}
