package dev.patchbay.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchbay.Patchbay;
import dev.patchbay.User;
import dev.patchbay.support.JsonSocket;
import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class BanFaultsTest {
    @RegisterExtension
    final TestServer server = new TestServer();

    private RedisProcess redis;

    @BeforeEach
    void startRedis() {
        redis = server.closeLater(new RedisProcess());
    }

    @Test
    void aNodeThatDoesNotConfirmFailsTheStage() {
        Tap tap = server.closeLater(new Tap(redis));
        Patchbay banning = node(Redis.at(redis.url()).nodeTimeout(Wait.PATIENCE));
        SocketIoClient near = server.connectAs("ann");
        node(Redis.at(tap.url()).nodeTimeout(Wait.PATIENCE));
        SocketIoClient far = server.connectAs("ann");

        tap.freeze();
        assertThatThrownBy(() -> Wait.result(banning.disconnectUser("ann"))).hasMessageContaining("has not confirmed");
        tap.thaw();

        assertThat(near.next()).isEqualTo("41");
        assertThat(far.next()).isEqualTo("41");
    }

    @Test
    void aNodeThatWasEvictedCatchesUpWhenItIsBack() {
        Tap tap = server.closeLater(new Tap(redis));
        Patchbay banning = node(Redis.at(redis.url()).nodeTimeout(Duration.ofSeconds(1)));
        node(Redis.at(tap.url()).nodeTimeout(Duration.ofSeconds(1)));
        SocketIoClient ann = server.connectAs("ann");
        SocketIoClient bob = server.connectAs("bob");

        tap.freeze();
        Wait.untilEqual(() -> redis.cli("hlen", "{patchbay:0}:nodes"), "1");
        Wait.result(banning.disconnectUser("ann"));
        tap.thaw();

        assertThat(ann.next()).contains("patchbay:gap");
        assertThat(ann.next()).isEqualTo("41");
        assertThat(bob.next()).contains("patchbay:gap");
        bob.assertSilence();
    }

    @Test
    void withoutRedisTheStageFailsAndThisNodesClientsGoAllTheSame() {
        Patchbay alone = node(Redis.at(redis.url()).publishTimeout(Duration.ofMillis(200)));
        SocketIoClient ann = server.connectAs("ann");

        redis.kill();

        assertThatThrownBy(() -> Wait.result(alone.disconnectUser("ann"))).hasMessageContaining("Redis");
        assertThat(ann.next()).isEqualTo("41");
    }

    @Test
    void aCallThatIsClaimingItsKeyDoesNotBeginAndLeavesTheKeyFree() {
        Tap tap = server.closeLater(new Tap(redis));
        AtomicInteger runs = new AtomicInteger();
        CompletableFuture<Void> gone = new CompletableFuture<>();
        Patchbay node = server.start(app -> app.cluster(Redis.at(tap.url())).namespace("/", root -> {
            root.authenticate(handshake -> User.of("ann"));
            root.reply("count", call -> runs.incrementAndGet());
            root.onDisconnect((client, reason) -> gone.complete(null));
        }));
        String call = "{'jsonrpc':'2.0','id':1,'method':'count','key':'k'}";
        String unknown = "{'jsonrpc':'2.0','id':2,'method':'none'}";
        JsonSocket client = new JsonSocket(server.socket("/rpc"));
        client.ask(unknown);

        tap.freeze();
        client.send(call).ask(unknown);
        // The call has most likely reached the store by now. Whether or not, the same must hold.
        CompletionStage<Void> banned = node.disconnectUser("ann");
        assertThat(client.next()).startsWith("close 4000");
        tap.thaw();
        Wait.result(banned);
        Wait.result(gone);

        assertThat(runs).hasValue(0);
        assertThat(new JsonSocket(server.socket("/rpc")).ask(call)).contains("'result':1");
    }

    @Test
    void theBridgeToNodeAndSeveralPartitionsDoNotHinderTheConfirmation() {
        Redis cluster = Redis.at(redis.url()).partitions(3).bridgeToNode("socket.io");
        Patchbay banning = node(cluster);
        node(cluster);
        SocketIoClient ann = server.connectAs("ann");

        Wait.result(banning.disconnectUser("ann"));

        assertThat(ann.next()).isEqualTo("41");
    }

    private Patchbay node(Redis cluster) {
        return server.start(app -> app.cluster(cluster)
                .namespace("/", root -> root.authenticate(handshake -> User.of(handshake.token()))));
    }
}
