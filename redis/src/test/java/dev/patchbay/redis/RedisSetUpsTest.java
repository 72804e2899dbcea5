package dev.patchbay.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchbay.Patchbay;
import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.TestCertificate;
import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class RedisSetUpsTest {
    @RegisterExtension
    final TestServer server = new TestServer();

    @Test
    void aPasswordIsUsedAndNeverShown() {
        RedisProcess redis = start("--requirepass", "p@ss word");

        assertCarries(Redis.at(redis.url().replace("//", "//:p%40ss%20word@")), "/a");
        assertThatThrownBy(() -> node(Redis.at(redis.url().replace("//", "//:hunter2@"))))
                .hasMessageContaining("cannot use Redis at 127.0.0.1:" + redis.port + ": WRONGPASS")
                .satisfies(failure -> assertThat(org.assertj.core.util.Throwables.getStackTrace(failure))
                        .doesNotContain("hunter2"));
        assertThatThrownBy(() -> Redis.at("redis://:hunter 2@host"))
                .hasMessageNotContaining("hunter")
                .hasNoCause();
    }

    @Test
    void tlsIsUsedAndTheCertificateChecked(@TempDir Path folder) throws Exception {
        TestCertificate certificate = TestCertificate.create(folder);
        String port = String.valueOf(RedisProcess.freePort());
        start(
                "--tls-port",
                port,
                "--tls-cert-file",
                certificate.chain().toString(),
                "--tls-key-file",
                certificate.key().toString(),
                "--tls-auth-clients",
                "no");
        Redis overTls = Redis.at("rediss://127.0.0.1:" + port);

        assertCarries(overTls.trust(certificate.chain()), "/a");
        assertThatThrownBy(() -> node(overTls)).hasMessageContaining("certification path");
    }

    @Test
    void sentinelsFailoverIsFollowed() {
        RedisProcess master = start("--repl-diskless-sync-delay", "0");
        RedisProcess replica = start("--replicaof", "127.0.0.1", String.valueOf(master.port));
        Wait.until(() -> replica.cli("info", "replication"), info -> info.contains("master_link_status:up"));
        RedisProcess sentinel = start("--sentinel");
        sentinel.cli("sentinel", "monitor", "main", "127.0.0.1", String.valueOf(master.port), "1");
        Redis watched = Redis.at("redis-sentinel://127.0.0.1:" + sentinel.port + "#main")
                .publishTimeout(Wait.PATIENCE);
        Patchbay sender = node(watched);
        node(watched);
        SocketIoClient client = server.engine().join("/a", "{'recovery':false}");

        Wait.untilEqual(() -> sentinel.cli("sentinel", "failover", "main"), "OK");
        Wait.until(
                () -> sentinel.cli("sentinel", "get-master-addr-by-name", "main"),
                address -> address.endsWith("\n" + replica.port));
        master.kill();

        // Replication is asynchronous, so the last writes may be lost, and then the client is told first.
        Wait.until(
                () -> sender.namespace("/a").clients().join(),
                roster -> !roster.partial() && roster.clients().size() == 1);
        sender.namespace("/a").emit("after");
        assertThat(Stream.generate(client::next)
                        .filter(packet -> !packet.contains("patchbay:gap"))
                        .findFirst())
                .contains("42/a,['after']");
    }

    @Test
    void namespacesSpreadOverTheShardsOfARedisCluster() {
        List<String> busPorts = Stream.generate(() -> String.valueOf(RedisProcess.freePort()))
                .limit(2)
                .toList();
        List<RedisProcess> shards = busPorts.stream()
                .map(bus -> start("--cluster-enabled", "yes", "--cluster-port", bus))
                .toList();
        shards.get(0).cli("cluster", "addslotsrange", "0", "8191");
        shards.get(1).cli("cluster", "addslotsrange", "8192", "16383");
        shards.get(0).cli("cluster", "meet", "127.0.0.1", String.valueOf(shards.get(1).port), busPorts.get(1));
        shards.forEach(
                shard -> Wait.until(() -> shard.cli("cluster", "info"), info -> info.contains("cluster_state:ok")));

        assertCarries(Redis.at(shards.get(0).url()).partitions(4), "/a", "/b", "/c", "/d");

        assertThat(shards).allMatch(shard -> shard.cli("keys", "*:log:*").contains("log"));
    }

    @Test
    void aRedisThatIsAbsentOrDisagreesFailsAtStartUp() {
        RedisProcess redis = start();
        node(Redis.at(redis.url()));

        assertThatThrownBy(() -> node(Redis.at(redis.url()).partitions(2)))
                .hasMessageContaining("its nodes use 1 partitions, not 2");
        redis.cli("hset", "{later:0}:meta", "epoch", "e", "format", "2", "partitions", "1");
        assertThatThrownBy(() -> node(Redis.at(redis.url()).prefix("later")))
                .hasMessageContaining("it holds format 2, and this version reads 1");
        redis.kill();
        assertThatThrownBy(() -> node(Redis.at(redis.url()))).hasMessageContaining("cannot use Redis at 127.0.0.1");
    }

    private void assertCarries(Redis cluster, String... namespaces) {
        Patchbay sender = node(cluster);
        node(cluster);
        for (String namespace : namespaces) {
            SocketIoClient client = server.engine().join(namespace, "");
            sender.namespace(namespace).emit("hello");
            assertThat(client.next()).startsWith("42" + namespace + ",['hello'");
        }
    }

    private RedisProcess start(String... options) {
        return server.closeLater(new RedisProcess(options));
    }

    private Patchbay node(Redis cluster) {
        return server.start(
                app -> app.cluster(cluster).namespace("/{name}", any -> any.recovery(Duration.ofMinutes(1))));
    }
}
