package dev.patchbay.redis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import java.util.List;
import java.util.stream.Stream;

/** A Redis Cluster of two shards. */
final class RedisShards {
    final List<RedisProcess> all;

    RedisShards(TestServer server) {
        List<String> busPorts = Stream.generate(() -> String.valueOf(RedisProcess.freePort()))
                .limit(2)
                .toList();
        all = busPorts.stream()
                .map(bus -> server.closeLater(new RedisProcess("--cluster-enabled", "yes", "--cluster-port", bus)))
                .toList();
        all.get(0).cli("cluster", "set-config-epoch", "1");
        all.get(1).cli("cluster", "set-config-epoch", "2");
        all.get(0).cli("cluster", "addslotsrange", "0", "8191");
        all.get(1).cli("cluster", "addslotsrange", "8192", "16383");
        all.get(0).cli("cluster", "meet", "127.0.0.1", String.valueOf(all.get(1).port), busPorts.get(1));
        all.forEach(shard -> Wait.until(() -> shard.cli("cluster", "info"), info -> info.contains("cluster_state:ok")));
    }

    /** Moves the slot of some keys to the other shard. Those that match a pattern go first, and then a step runs. */
    void move(String prefix, String first, Runnable meanwhile) {
        String slot = all.get(0).cli("cluster", "keyslot", prefix);
        boolean onFirst = !all.get(0).cli("cluster", "countkeysinslot", slot).equals("0");
        RedisProcess from = all.get(onFirst ? 0 : 1);
        RedisProcess to = all.get(onFirst ? 1 : 0);
        String target = to.cli("cluster", "myid");
        assertThat(to.cli("cluster", "setslot", slot, "importing", from.cli("cluster", "myid")))
                .isEqualTo("OK");
        assertThat(from.cli("cluster", "setslot", slot, "migrating", target)).isEqualTo("OK");
        migrate(from, to, prefix + first);
        meanwhile.run();
        migrate(from, to, prefix + "*");
        assertThat(to.cli("cluster", "setslot", slot, "node", target)).isEqualTo("OK");
        assertThat(from.cli("cluster", "setslot", slot, "node", target)).isEqualTo("OK");
    }

    private static void migrate(RedisProcess from, RedisProcess to, String pattern) {
        Stream<String> command = Stream.of("migrate", "127.0.0.1", String.valueOf(to.port), "", "0", "20000", "keys");
        assertThat(from.cli(Stream.concat(command, from.cli("keys", pattern).lines())
                        .toArray(String[]::new)))
                .isEqualTo("OK");
    }
}
