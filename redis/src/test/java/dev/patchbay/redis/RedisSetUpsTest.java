package dev.patchbay.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchbay.Patchbay;
import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.TestCertificate;
import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import java.io.IOException;
import java.nio.file.Files;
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
    void tlsIsUsedAndBothCertificatesAreChecked(@TempDir Path folder) throws Exception {
        TestCertificate certificate = TestCertificate.create(folder);
        String port = String.valueOf(RedisProcess.freePort());
        RedisProcess redis = start(
                "--tls-port",
                port,
                "--tls-cert-file",
                certificate.chain().toString(),
                "--tls-key-file",
                certificate.key().toString(),
                "--tls-ca-cert-file",
                certificate.chain().toString());
        Redis overTls = Redis.at("rediss://127.0.0.1:" + port);
        Redis trusting = overTls.trust(certificate.chain());

        assertCarries(trusting.clientCertificate(certificate.chain(), certificate.key()), "/a");
        assertThatThrownBy(() -> node(trusting)).hasMessageContaining("cannot use Redis");
        redis.cli("config", "set", "tls-auth-clients", "no");
        assertCarries(trusting, "/b");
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
    void namespacesSpreadOverTheShardsOfARedisClusterThatAnySeedLeadsTo() throws IOException {
        List<RedisProcess> shards = new RedisShards(server).all;
        for (RedisProcess shard : shards) {
            addUser(shard, documentedRules());
        }
        RedisProcess stopped = start();
        stopped.kill();
        String seeds = "127.0.0.1:" + stopped.port + ",127.0.0.1:" + shards.get(1).port;

        assertCarries(Redis.at("redis://app:secret@" + seeds).partitions(4), "/a", "/b", "/c", "/d");

        assertThat(shards).allMatch(shard -> shard.cli("keys", "*:log:*").contains("log"));
    }

    @Test
    void aUserWithoutTheDangerousCommandsIsEnoughAndOneThatLacksACommandIsToldWhich() {
        RedisProcess redis = start();
        addUser(redis, "~* &* +@all -@dangerous");
        Redis asApp = Redis.at(redis.url().replace("//", "//app:secret@"));

        assertCarries(asApp, "/a");

        redis.cli("acl", "setuser", "app", "-zscore", "-hscan");
        assertThatThrownBy(() -> node(asApp)).hasMessageContaining("add +hscan +zscore to the ACL");
    }

    @Test
    void theDocumentedRulesServeAResumeAndTheBridge() throws IOException {
        RedisProcess redis = start();
        addUser(redis, documentedRules() + " " + documented("+psubscribe"));
        Rig rig = new Rig(server);
        rig.keepOnly(5_000);
        Redis asApp =
                Redis.at(redis.url().replace("//", "//app:secret@") + "/2").bridgeToNode();
        Patchbay sender = rig.node(asApp);
        Patchbay holder = rig.node(asApp);
        Witness witness = rig.witness(holder, "/", Rig.WITH_PRESENCE);
        Wait.result(sender.namespace("/").to("nobody").emit("n", "x".repeat(5_000)));
        rig.assertHeals(sender, "the start");
        rig.assertAllSeeEachOther(witness);

        witness.close();
        rig.publish(sender);
        holder.close();
        witness.connect(sender);

        rig.assertHeals(sender, "a resume");
        assertThat(witness.gaps()).isZero();
        assertThat(server.log.matching("")).isEmpty();
    }

    @Test
    void aSentinelMayHaveNoPasswordThatOfItsRedisOrOneOfItsOwn() {
        RedisProcess master = start("--requirepass", "secret");
        RedisProcess sentinel = start("--sentinel");
        sentinel.cli("sentinel", "monitor", "main", "127.0.0.1", String.valueOf(master.port), "1");
        sentinel.cli("sentinel", "set", "main", "auth-pass", "secret");
        Redis watched = Redis.at("redis-sentinel://:secret@127.0.0.1:" + sentinel.port + "#main");
        assertCarries(watched, "/a");

        sentinel.cli("acl", "setuser", "watcher", "on", ">own", "+@all");
        sentinel.cli("acl", "setuser", "default", ">secret");

        assertCarries(watched, "/b");
        assertCarries(watched.sentinelLogin("watcher", "own"), "/c");
        assertThatThrownBy(() -> node(watched.sentinelLogin("watcher", "wrong")))
                .hasMessageContaining("WRONGPASS");
    }

    @Test
    void settingsThatDoNotFitTheAddressAreRefused(@TempDir Path folder) {
        RedisProcess redis = start();
        Redis single = Redis.at(redis.url());

        assertThatThrownBy(() -> single.sentinelLogin("default", "x")).hasMessageContaining("redis-sentinel://");
        assertThatThrownBy(() -> single.clientCertificate(folder, folder)).hasMessageContaining("rediss://");
        assertThatThrownBy(() -> Redis.at("rediss://127.0.0.1").clientCertificate(folder, folder.resolve("none")))
                .hasMessageContaining("there is no key file");
        assertThatThrownBy(() -> Redis.at(redis.url() + ",")).hasMessageContaining("this is not a Redis URL");
        assertThatThrownBy(() -> node(Redis.at(redis.url() + ",127.0.0.1:" + redis.port)))
                .hasMessageContaining("it is no Redis Cluster, so name only one host");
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

    private static String documentedRules() throws IOException {
        return documented("~{patchbay:");
    }

    /** The block of the manual that has ACL rules with this text. */
    private static String documented(String text) throws IOException {
        return Stream.of(Files.readString(Path.of("../docs/cluster.md")).split("```", -1))
                .filter(block -> block.startsWith("text") && block.contains(text))
                .findFirst()
                .orElseThrow()
                .substring("text".length())
                .strip();
    }

    private static void addUser(RedisProcess redis, String rules) {
        assertThat(redis.cli(("acl setuser app on >secret " + rules).split("\\s+", -1)))
                .isEqualTo("OK");
    }

    private RedisProcess start(String... options) {
        return server.closeLater(new RedisProcess(options));
    }

    private Patchbay node(Redis cluster) {
        return server.start(
                app -> app.cluster(cluster).namespace("/{name}", any -> any.recovery(Duration.ofMinutes(1))));
    }
}
