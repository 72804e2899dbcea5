package dev.patchbay.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchbay.Call;
import dev.patchbay.On;
import dev.patchbay.Patchbay;
import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.TestCertificate;
import dev.patchbay.support.Wait;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.data.redis.autoconfigure.DataRedisAutoConfiguration;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.data.redis.core.StringRedisTemplate;

class RedisTest {
    @PatchbayController
    @ImportAutoConfiguration(DataRedisAutoConfiguration.class)
    static class Node {
        @On
        void shout(Call call, String text) {
            call.others().emit("heard", text);
        }
    }

    private final List<Process> processes = new ArrayList<>();

    @TempDir
    Path folder;

    @AfterEach
    void stopRedis() {
        processes.forEach(process -> process.destroyForcibly().onExit().join());
    }

    @Test
    void nodesMeetOnTheApplicationsRedisHoweverItIsNamed() throws IOException {
        int port = startRedis("requirepass p@ss");
        int sentinel = startRedis(
                "requirepass watcher\nsentinel monitor main 127.0.0.1 " + port + " 1\nsentinel auth-pass main p@ss",
                "--sentinel");

        try (ConfigurableApplicationContext byHost =
                        node("host=127.0.0.1", "port=" + port, "password=p@ss", "database=3");
                ConfigurableApplicationContext byUrl = node("url=redis://default:p%40ss@127.0.0.1:" + port + "/3");
                ConfigurableApplicationContext bySentinel = node(
                        "sentinel.master=main",
                        "sentinel.nodes=127.0.0.1:" + sentinel,
                        "sentinel.password=watcher",
                        "password=p@ss",
                        "database=3");
                SocketIoClient sender = clientOf(byHost);
                SocketIoClient second = clientOf(byUrl);
                SocketIoClient third = clientOf(bySentinel)) {
            sender.emit("'shout','hello'");

            assertThat(List.of(second.next(), third.next())).containsOnly("42['heard','hello']");
            assertThat(byHost.getBean(StringRedisTemplate.class).keys("*"))
                    .isNotEmpty()
                    .allMatch(key -> key.contains("shop"));
        }
    }

    @Test
    void anSslBundleGivesTheTrustAndTheClientCertificate() throws Exception {
        TestCertificate certificate = TestCertificate.create(folder);
        int port = freePort();
        startRedis("tls-port %d\ntls-cert-file %s\ntls-key-file %s\ntls-ca-cert-file %2$s"
                .formatted(port, certificate.chain(), certificate.key()));
        String bundle = "spring.ssl.bundle.pem.cache.";
        SpringApplicationBuilder app = builder("host=127.0.0.1", "port=" + port, "ssl.bundle=cache")
                .properties(
                        bundle + "truststore.certificate=file:" + certificate.chain(),
                        bundle + "keystore.certificate=file:" + certificate.chain(),
                        bundle + "keystore.private-key=file:" + certificate.key());

        try (ConfigurableApplicationContext node = run(app)) {
            assertPublishes(node);
        }
    }

    @Test
    void anyNodeOfARedisClusterThatIsUpLeadsToIt() throws IOException {
        int port = startRedis("cluster-enabled yes\ncluster-port " + freePort());
        cli(port, "cluster", "addslotsrange", "0", "16383");
        Wait.until(() -> cli(port, "cluster", "info"), info -> info.contains("cluster_state:ok"));
        int stopped = startRedis("");
        processes.get(1).destroyForcibly().onExit().join();

        try (ConfigurableApplicationContext node = node("cluster.nodes=127.0.0.1:" + stopped + ",127.0.0.1:" + port)) {
            assertPublishes(node);
        }
    }

    @Test
    void aClusterWithNoRedisSettingsStopsTheStart() {
        assertThatThrownBy(() -> Apps.withoutTomcat()
                        .resourceLoader(new DefaultResourceLoader(
                                new FilteredClassLoader("org.springframework.boot.data.redis")))
                        .run("--patchbay.redis.enabled=true"))
                .hasStackTraceContaining("add spring-boot-starter-data-redis");
    }

    private static void assertPublishes(ConfigurableApplicationContext node) {
        try (SocketIoClient client = clientOf(node)) {
            Wait.result(node.getBean(Patchbay.class).namespace("/").emit("heard", "hello"));
            assertThat(client.next()).isEqualTo("42['heard','hello']");
        }
    }

    private static ConfigurableApplicationContext node(String... redisSettings) {
        return run(builder(redisSettings));
    }

    private static SpringApplicationBuilder builder(String... redisSettings) {
        return Apps.withoutTomcat(Node.class)
                .properties(Stream.of(redisSettings)
                        .map(setting -> "spring.data.redis." + setting)
                        .toArray(String[]::new));
    }

    private static ConfigurableApplicationContext run(SpringApplicationBuilder app) {
        return app.run("--patchbay.redis.enabled=true", "--patchbay.redis.prefix=shop");
    }

    private static SocketIoClient clientOf(ConfigurableApplicationContext node) {
        return SocketIoClient.open(Apps.port(node)).join("/", "");
    }

    private static String cli(int port, String... words) throws IOException {
        List<String> command = new ArrayList<>(List.of("redis-cli", "-h", "127.0.0.1", "-p", String.valueOf(port)));
        command.addAll(List.of(words));
        return new String(new ProcessBuilder(command).start().getInputStream().readAllBytes(), UTF_8);
    }

    private static int freePort() throws IOException {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return free.getLocalPort();
        }
    }

    private int startRedis(String settings, String... flags) throws IOException {
        int port = freePort();
        Path file = Files.writeString(folder.resolve(port + ".conf"), "bind 127.0.0.1\nport " + port + "\n" + settings);
        Path log = folder.resolve(port + ".log");
        List<String> command = new ArrayList<>(List.of("redis-server", file.toString()));
        command.addAll(List.of(flags));
        processes.add(new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectOutput(log.toFile())
                .start());
        Wait.until(() -> Files.readString(log), text -> text.contains("Ready to accept") || text.contains("+monitor"));
        return port;
    }
}
