package dev.patchbay.redis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.Namespace;
import dev.patchbay.Patchbay;
import dev.patchbay.support.ResumingClient;
import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What a join and a resume cost, in what Redis sends and the commands that it runs. */
class CrowdCostTest {
    @RegisterExtension
    final TestServer server = new TestServer();

    private RedisProcess redis;

    @BeforeEach
    void startRedis() {
        redis = server.closeLater(new RedisProcess());
    }

    @Test
    void aNodeListsARoomOnceHoweverManyJoinIt() {
        Tap tap = server.closeLater(new Tap(redis));
        node(redis.url());
        SocketIoClient first = server.connect();
        first.call("'note','only in a listing'");
        assertThat(first.emit("'join','online'").next()).contains("presence:list");
        node(tap.url());

        for (int i = 0; i < 20; i++) {
            assertThat(server.connect().emit("'join','online'").next()).contains("presence:", "online");
        }

        SocketIoClient last = server.connect().emit("'join','online'");
        assertThat(Wait.until(last::next, packet -> packet.contains("presence:list")))
                .contains(first.id());
        assertThat(tap.received()).containsOnlyOnce("only in a listing");
    }

    @Test
    void aResumeReadsOnlyWhatItMissedAndACrowdReadsThatOnce() {
        Patchbay node = node(redis.url());
        Namespace root = node.namespace("/");
        List<ResumingClient> crowd = Stream.generate(() -> new ResumingClient(server, "ann"))
                .limit(5)
                .toList();
        for (ResumingClient client : crowd) {
            client.resume(node);
            client.link.call("'join','ours'");
            client.link.socket.reset();
        }
        Wait.until(() -> root.clients().join().clients(), List::isEmpty);
        IntStream.range(0, 2_000)
                .mapToObj(n -> root.to(n % 100 == 0 ? "ours" : "theirs").emit("n", n))
                .toList()
                .forEach(Wait::result);
        Tap tap = server.closeLater(new Tap(redis));
        Patchbay other = node(tap.url());
        redis.cli("config", "resetstat");

        for (ResumingClient client : crowd) {
            assertThat(client.resume(other)).isTrue();
            assertThat(client.take(20)).endsWith("'n',1900");
        }

        Matcher reads = Pattern.compile("cmdstat_xrange:calls=(\\d+)").matcher(redis.cli("info", "commandstats"));
        assertThat(reads.find()).isTrue();
        assertThat(Integer.parseInt(reads.group(1))).isBetween(20, 500);
        assertThat(tap.received()).containsOnlyOnce("\u00a41900").doesNotContain("theirs");
    }

    private Patchbay node(String url) {
        return server.start(app -> app.cluster(Redis.at(url)).namespace("/", root -> {
            root.recovery(Duration.ofMinutes(1)).presence("online");
            root.on("join", String.class, (call, room) -> call.client().join(room));
            root.on("note", String.class, (call, note) -> call.client().set("note", note));
        }));
    }
}
