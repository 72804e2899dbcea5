package dev.patchbay.redis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.Audience;
import dev.patchbay.Patchbay;
import dev.patchbay.support.ResumingClient;
import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What replays and publishes cost Redis, by its own counts of memory and commands. */
class RedisLoadTest {
    @RegisterExtension
    final TestServer server = new TestServer();

    private final Rig rig = new Rig(server);

    @Test
    void largeReplaysNeitherStallTheNodeNorSwellRedis() {
        RedisProcess redis = rig.redis();
        Patchbay node = rig.node(redis.url());
        Witness bystander = rig.witness(node, "/", "quiet");
        rig.assertHeals(node, "the start");
        List<ResumingClient> crowd = Stream.generate(() -> new ResumingClient(server, "ann"))
                .limit(16)
                .toList();
        for (ResumingClient client : crowd) {
            client.resume(node);
            client.link.call("'join','busy'");
            client.link.socket.reset();
        }
        Audience busy = node.namespace("/").to("busy");
        Wait.until(() -> busy.clients().join().clients(), List::isEmpty);
        IntStream.range(0, 200).forEach(n -> Wait.result(busy.emit("n", n, "x".repeat(100_000))));
        long before = sum(redis, "memory", "used_memory:");

        crowd.forEach(client -> assertThat(client.resume(node)).isTrue());
        List<CompletableFuture<Void>> reading = crowd.stream()
                .map(client -> CompletableFuture.runAsync(() -> readAll(client), job -> new Thread(job).start()))
                .toList();
        while (!reading.stream().allMatch(CompletableFuture::isDone)) {
            assertThat(rig.publish(node)).isTrue();
        }

        reading.forEach(CompletableFuture::join);
        rig.assertHeals(node, "the replays");
        assertThat(bystander.gaps()).isZero();
        assertThat(sum(redis, "memory", "used_memory_peak:") - before).isLessThan(32 << 20);
    }

    @Test
    void idleNodesAddNoCommandToAPublish() {
        RedisProcess redis = rig.redis();
        Patchbay sender = rig.node(redis.url());
        rig.witness(rig.node(redis.url()), "/plain", "room0");
        long withTwo = commandsPerPublish(redis, sender);

        IntStream.range(0, 6).forEach(n -> rig.node(redis.url()));

        assertThat(commandsPerPublish(redis, sender)).isLessThan(2 * withTwo);
    }

    private static void readAll(ResumingClient client) {
        for (int n = 0; n < 200; n++) {
            assertThat(client.link.socket.next().substring(0, 20)).startsWith("42[\"n\"," + n + ",");
        }
    }

    /** To many rooms, so that the heartbeats in between hardly count. */
    private static long commandsPerPublish(RedisProcess redis, Patchbay sender) {
        Audience rooms = sender.namespace("/plain")
                .to(IntStream.range(0, 200).mapToObj(n -> "room" + n).toArray(String[]::new));
        redis.cli("config", "resetstat");
        IntStream.range(0, 100).forEach(n -> Wait.result(rooms.emit("n", n)));
        return sum(redis, "commandstats", ":calls=") / 100;
    }

    private static long sum(RedisProcess redis, String section, String label) {
        return Pattern.compile(label + "(\\d+)")
                .matcher(redis.cli("info", section))
                .results()
                .mapToLong(found -> Long.parseLong(found.group(1)))
                .sum();
    }
}
