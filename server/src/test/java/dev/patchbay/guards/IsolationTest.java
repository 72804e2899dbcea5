package dev.patchbay.guards;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.Namespace;
import dev.patchbay.NamespaceConfig;
import dev.patchbay.Patchbay;
import dev.patchbay.User;
import dev.patchbay.internal.Server;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.support.JsonSocket;
import dev.patchbay.support.Quotes;
import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.Base64;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.MDC;

/** Nothing of one client or request reaches another. */
class IsolationTest {
    @RegisterExtension
    final TestServer server = new TestServer();

    private final AtomicInteger runs = new AtomicInteger();

    @Test
    void whatTheApplicationPutsInTheMdcEndsWithItsJob() {
        BlockingQueue<String> seen = new LinkedBlockingQueue<>();
        Runnable swap = () -> {
            String found = String.valueOf(MDC.get("tenant"));
            MDC.put("tenant", "acme");
            seen.add(found);
        };
        server.start(app -> {
            app.get("/route", request -> {
                swap.run();
                return null;
            });
            app.namespace("/", root -> {
                root.onConnect(client -> swap.run());
                root.onRoomChange("room", change -> swap.run());
                root.on("plain", call -> swap.run());
                root.on("inline", call -> swap.run()).inline();
                root.on("join", call -> call.client().join("room"));
                root.task("task", task -> {
                    swap.run();
                    return 1;
                });
            });
        });

        for (int round = 0; round < 10; round++) {
            SocketIoClient client = server.connect();
            for (String event : new String[] {"'plain'", "'inline'", "'join'", "'task'"}) {
                client.call(event);
            }
            server.http().get("/route");
        }

        Wait.untilEqual(seen::size, 60);
        assertThat(seen).containsOnly("null");
    }

    @Test
    void aWorkerInheritsNothingFromTheThreadThatStartsIt() {
        Server node = (Server) start(root -> {});
        InheritableThreadLocal<String> principal = new InheritableThreadLocal<>();
        CompletableFuture<String> seen = new CompletableFuture<>();

        principal.set("ann");
        node.hub().workers().startTask(() -> seen.complete(String.valueOf(principal.get())), true);
        principal.remove();

        assertThat(Wait.result(seen)).isEqualTo("null");
    }

    @Test
    void aKeyIsOneUsersAndStandsForTheOptionsToo() {
        start(root -> root.authenticate(handshake -> User.of(handshake.token())));

        assertThat(count("?token=ann", "")).contains("'response':1");
        assertThat(count("?token=ann", "")).contains("'response':1");
        assertThat(count("?token=bob", "")).contains("'response':2");
        assertThat(count("?token=ann", ",'options':{'page':2}")).contains("'statusCode':422", "another request");
    }

    @Test
    void anonymousClientsShareTheirKeysUnlessTheNamespaceIsolatesThem() {
        start(root -> {});
        assertThat(count("", "")).contains("'response':1");
        assertThat(count("", "")).contains("'response':1");

        assertThat(server.log.matching("short idempotency key")).hasSize(1);

        start(NamespaceConfig::isolateAnonymousKeys);
        JsonSocket client = server.sockRpc("");
        String call = "{'messageType':32,'id':'a','cmd':'count','key':'k'}";

        assertThat(client.ask(call)).contains("'response':2");
        assertThat(client.ask(call)).contains("'response':2");
        assertThat(count("", "")).contains("'response':3");
    }

    @Test
    void anotherConnectionsOutcomeDoesNotStandForASubscription() {
        Namespace root = start(config -> config.topic("news")).namespace("/");
        String subscribe = "{'messageType':48,'id':'a','topic':'news','key':'k'}";

        server.sockRpc("").ask(subscribe);
        server.sockRpc("").ask(subscribe);

        assertThat(Wait.result(root.to("news").clients()).clients()).hasSize(2);
    }

    @Test
    void norForTheBytesOfAByteSession() {
        start(root -> root.task("download", task -> runs.incrementAndGet()));
        JsonSocket client = server.sockRpc("");
        String download = "{'messageType':176,'id':'a','cmd':'download','key':'k'}";

        client.ask(download);
        assertThat(client.next()).contains("'response':1");
        client.ask(download);

        assertThat(client.next()).contains("'statusCode':409", "bytes were not kept");
        assertThat(runs).hasValue(1);
    }

    @Test
    void outcomesAreSharedWithNodesOfTheFirstRelease() throws NoSuchAlgorithmException {
        Server node = (Server) start(root -> {});
        String noArguments = "'arguments':'" + digest("[]") + "'";
        Json old = Json.parse(
                Quotes.toJson("{" + noArguments + ",'outcome':{'values':[77]}}").getBytes(UTF_8), 8);
        Wait.result(node.hub().store().put("call:" + digest("['/','','count','k']"), old, Duration.ofMinutes(1)));

        assertThat(count("", "")).contains("'response':77");
        server.sockRpc("").ask("{'messageType':32,'id':'a','cmd':'count','key':'new'}");
        Json written = Wait.result(node.hub().store().get("call:" + digest("['/','','count','new']")))
                .orElseThrow();
        assertThat(Quotes.fromJson(written.toString())).contains(noArguments, "'outcome':{'values':[1]}");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aClientThatTheServerDisconnectsLosesTheCallsThatHaveNotBegun(boolean byItsOwnHandler) {
        CompletableFuture<Void> released = new CompletableFuture<>();
        CompletableFuture<Void> gone = new CompletableFuture<>();
        Patchbay patchbay = start(root -> {
            root.on("hold", call -> {
                released.join();
                call.client().disconnect();
            });
            root.onDisconnect((client, reason) -> gone.complete(null));
        });
        SocketIoClient client = server.connect();
        client.emit("'hold'").emit("'count'").assertSilence();

        if (!byItsOwnHandler) {
            patchbay.namespace("/").disconnect();
            assertThat(client.next()).isEqualTo("41");
        }
        released.complete(null);

        Wait.result(gone);
        assertThat(runs).hasValue(0);
    }

    private Patchbay start(Consumer<NamespaceConfig> rules) {
        return server.start(app ->
                app.namespace("/", rules.andThen(root -> root.reply("count", call -> runs.incrementAndGet()))));
    }

    private String count(String query, String fields) {
        return server.sockRpc(query).ask("{'messageType':32,'id':'a','cmd':'count','key':'k'" + fields + "}");
    }

    private static String digest(String json) throws NoSuchAlgorithmException {
        byte[] digest =
                MessageDigest.getInstance("SHA-256").digest(Quotes.toJson(json).getBytes(UTF_8));
        return Base64.getUrlEncoder().withoutPadding().encodeToString(digest);
    }
}
