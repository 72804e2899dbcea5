package dev.patchbay.redis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.Audience;
import dev.patchbay.ClientInfo;
import dev.patchbay.Namespace;
import dev.patchbay.NamespaceConfig;
import dev.patchbay.Patchbay;
import dev.patchbay.User;
import dev.patchbay.support.JsonSocket;
import dev.patchbay.support.Quotes;
import dev.patchbay.support.ResumingClient;
import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClusterFaultsTest {
    @RegisterExtension
    final TestServer server = new TestServer();

    private final AtomicInteger runs = new AtomicInteger();
    private RedisProcess redis;

    @Test
    void aNodeGetsOnlyTheTrafficOfItsRoomsAndNoJoins() {
        startRedis();
        Tap tap = server.closeLater(new Tap(redis));
        Patchbay other = node(Redis.at(redis.url()));
        SocketIoClient elsewhere = plainClient();
        node(Redis.at(tap.url()));
        SocketIoClient here = plainClient();
        here.call("'join','near'");

        elsewhere.call("'join','far-room'");
        other.namespace("/plain").to("far-room").emit("n", "far-payload");
        other.namespace("/plain").to("near").emit("n", "near-payload");

        assertThat(here.next()).contains("near-payload");
        assertThat(tap.received()).contains("near-payload").doesNotContain("far-payload", "far-room");
    }

    /** F2. */
    @Test
    void aClientsRoomsGoWithItOnEveryNodeAndInRedis() {
        startRedis();
        Namespace other = node(Redis.at(redis.url())).namespace("/plain");
        node(Redis.at(redis.url()));
        SocketIoClient client = plainClient();
        IntStream.range(0, 100).forEach(n -> client.call("'join','room" + n + "'"));
        other.toClient(client.id()).except("room0").join("nobody joins");
        assertThat(Wait.result(other.to("room99").clients()).clients()).hasSize(1);
        assertThat(routes()).contains("/plain");

        client.socket.reset();

        Wait.untilEqual(() -> other.clients().join(), new Audience.Roster(List.of(), false));
        Wait.until(this::routes, left -> !left.contains("/plain"));
    }

    /** F22, and F2 for a node that dies. */
    @Test
    void aSilentNodeGivesAPartialResultUntilItIsEvictedAndItsClientsAreAnnouncedGone() {
        startRedis();
        Tap tap = server.closeLater(new Tap(redis));
        node(Redis.at(tap.url()));
        SocketIoClient doomed = plainClient();
        assertThat(doomed.emit("'join','watched'").next()).contains("presence:list");
        node(Redis.at(redis.url()));
        SocketIoClient second = plainClient();
        Namespace asking =
                node(Redis.at(redis.url()).nodeTimeout(Duration.ofSeconds(4))).namespace("/plain");
        SocketIoClient watcher = plainClient();
        assertThat(watcher.emit("'join','watched'").next()).contains("presence:list", doomed.id());

        tap.freeze();
        Audience.Roster roster = Wait.result(asking.clients());

        assertThat(roster.partial()).isTrue();
        assertThat(roster.clients()).extracting(ClientInfo::id).containsExactly(second.id(), watcher.id());
        assertThat(watcher.next()).contains("presence:leave", doomed.id());
        assertThat(Wait.result(asking.clients()).partial()).isFalse();
        tap.thaw();
    }

    @Test
    void anEvictedNodesClientsResumeFromHistoryOrAreToldOfTheGap() {
        startRedis();
        Tap tap = server.closeLater(new Tap(redis));
        Patchbay healthy = node(Redis.at(redis.url()).nodeTimeout(Duration.ofSeconds(1)));
        Patchbay cutOff = node(Redis.at(tap.url()).nodeTimeout(Duration.ofSeconds(1)));
        ResumingClient resuming = new ResumingClient(server, "ann");
        resuming.resume(cutOff);
        SocketIoClient plain = plainClient();

        tap.freeze();
        Wait.untilEqual(() -> redis.cli("hlen", "{patchbay:0}:nodes"), "1");
        Wait.result(healthy.namespace("/").emit("n", 1));
        tap.thaw();

        assertThat(plain.next()).isEqualTo("42/plain,['patchbay:gap',{}]");
        assertThat(resuming.link.next()).startsWith("close 1012");
        assertThat(resuming.resume(healthy)).isTrue();
        assertThat(resuming.take(1)).containsExactly("'n',1");
    }

    @Test
    void brokenLinksToRedisLoseAndRepeatNothing() {
        startRedis();
        Tap tap = server.closeLater(new Tap(redis));
        Redis patient = Redis.at(tap.url()).publishTimeout(Wait.PATIENCE);
        Namespace sender = node(patient).namespace("/plain");
        node(patient);
        SocketIoClient client = plainClient();

        for (int n = 0; n < 1000; n++) {
            CompletionStage<Void> published = sender.emit("n", n);
            if (n % 200 == 100) {
                tap.cut();
                Wait.result(published);
            }
        }

        IntStream.range(0, 1000).forEach(n -> assertThat(client.next()).isEqualTo("42/plain,['n'," + n + "]"));
        client.assertSilence();
    }

    @Test
    void whileRedisIsAwayConnectionsStayAndPublishesFailAndAfterwardsNothingIsMissing() {
        startRedis("--appendonly", "yes");
        Patchbay patient = node(Redis.at(redis.url()).publishTimeout(Wait.PATIENCE));
        Patchbay hasty = node(Redis.at(redis.url()).publishTimeout(Duration.ofSeconds(2)));
        ResumingClient client = new ResumingClient(server, "ann");
        client.resume(hasty);
        Wait.result(patient.namespace("/").emit("n", 1));
        assertThat(client.take(1)).containsExactly("'n',1");

        redis.stop();
        Wait.untilEqual(hasty::isReady, false);
        CompletionStage<Void> waiting = patient.namespace("/").emit("n", 2);

        assertThat(client.link.call("'count'")).isEqualTo("1");
        assertThat(Wait.result(hasty.namespace("/").clients()))
                .matches(roster -> roster.partial() && roster.clients().size() == 1);
        assertThat(client.link.call("'shout'")).contains("Redis", "503");
        server.log.expect("Publishes are failing");

        redis.start();
        Wait.result(waiting);
        assertThat(client.take(1)).containsExactly("'n',2");
        Wait.untilEqual(hasty::isReady, true);
        assertThat(client.resume(patient)).isTrue();
        client.link.assertSilence();
    }

    @ParameterizedTest
    @ValueSource(strings = {"flushed", "restarted empty", "restarted from an old snapshot"})
    void whenRedisLosesDataEveryClientIsToldAndTheClusterGoesOn(String loss) {
        startRedis();
        Patchbay sender = node(Redis.at(redis.url()));
        Patchbay holder = node(Redis.at(redis.url()));
        ResumingClient resuming = new ResumingClient(server, "ann");
        resuming.resume(holder);
        SocketIoClient plain = plainClient();
        plain.call("'join','kept'");
        if (loss.contains("snapshot")) {
            redis.cli("save");
        }
        Wait.result(sender.namespace("/").to("nobody").emit("n", 1));

        if (loss.equals("flushed")) {
            redis.cli("flushall");
        } else {
            redis.kill();
            redis.start();
        }

        assertThat(plain.next()).contains("patchbay:gap");
        assertThat(resuming.link.next()).startsWith("close 1012");
        assertThat(resuming.resume(holder)).isFalse();
        Wait.until(() -> sender.namespace("/plain").clients().join().partial(), partial -> !partial);
        sender.namespace("/plain").to("kept").emit("n", 2);
        assertThat(plain.next()).isEqualTo("42/plain,['n',2]");
    }

    @Test
    void aCallWhoseNodeDiedIsNotRunAgain() {
        startRedis();
        Tap tap = server.closeLater(new Tap(redis));
        node(Redis.at(tap.url()).publishTimeout(Duration.ofSeconds(2)));
        String call = "'patchbay:call',{'event':'forever','key':'k'}";
        plainClient().begin(call);
        Wait.untilEqual(runs::get, 1);
        tap.freeze();
        // As if the lease had run out.
        redis.cli("del", redis.cli("keys", "*lease*"));

        node(Redis.at(redis.url()));
        SocketIoClient retrying = plainClient();
        retrying.begin(call);

        assertThat(server.nextWhileTimePasses(retrying)).contains("its outcome is unknown", "409");
        assertThat(runs).hasValue(1);
        tap.thaw();
    }

    @Test
    void ticketsAndSessionsWorkOnEveryNode() {
        startRedis();
        Patchbay first = node(Redis.at(redis.url()));
        Patchbay second = node(Redis.at(redis.url()));
        String start = "{'messageType':1,'id':'s','payload':"
                + Quotes.fromJson(server.http().post("/_auth/_jwtAuth", "{}").text()) + "}";

        server.use(first);
        JsonSocket here = server.sockRpc("?namespace=/plain");
        String key = JsonSocket.field(here.ask(start), "seshKey");
        server.use(second);
        JsonSocket there = server.sockRpc("?namespace=/plain");

        assertThat(there.ask(start)).contains("'statusCode':401");
        assertThat(there.ask("{'messageType':32,'id':'c','cmd':'count','seshKey':'" + key + "'}"))
                .contains("'statusCode':200");
        assertThat(there.ask("{'messageType':4,'id':'e'}")).contains("'statusCode':200");
        assertThat(here.next()).contains("'statusCode':401");
    }

    @Test
    void aNodeThatClosesIsNotReadyLeavesAtOnceAndHandsOnItsSessions() {
        startRedis();
        Patchbay staying = node(Redis.at(redis.url()));
        Patchbay leaving = node(Redis.at(redis.url()));
        ResumingClient client = new ResumingClient(server, "ann");
        client.resume(leaving);
        assertThat(leaving.isReady()).isTrue();

        leaving.close();
        Wait.result(staying.namespace("/").emit("n", 1));

        assertThat(leaving.isReady()).isFalse();
        assertThat(client.link.next()).startsWith("close 1012");
        assertThat(redis.cli("hlen", "{patchbay:0}:nodes")).isEqualTo("1");
        assertThat(client.resume(staying)).isTrue();
        assertThat(client.take(1)).containsExactly("'n',1");
    }

    private void startRedis(String... options) {
        redis = server.closeLater(new RedisProcess(options));
    }

    /** What all nodes listen to. */
    private String routes() {
        return redis.cli("keys", "*routes*")
                .lines()
                .map(key -> redis.cli("hkeys", key))
                .collect(Collectors.joining("\n"));
    }

    private SocketIoClient plainClient() {
        return server.engine().join("/plain", "");
    }

    /** A node with recovery in {@code /}, and without in {@code /plain}. */
    private Patchbay node(Redis cluster) {
        Consumer<NamespaceConfig> handlers = namespace -> {
            namespace.presence("watched");
            namespace.on("join", String.class, (call, room) -> call.client().join(room));
            namespace.on("shout", call -> call.to("all").emit("news"));
            namespace.reply("count", call -> runs.incrementAndGet());
            namespace.task("forever", task -> {
                runs.incrementAndGet();
                return new CompletableFuture<>();
            });
        };
        return server.start(app -> app.cluster(cluster)
                .sockRpc(sockRpc -> sockRpc.tickets(request -> User.of("guest")))
                .namespace("/plain", handlers)
                .namespace("/", handlers.andThen(root -> root.recovery(Duration.ofMinutes(1)))));
    }
}
