package dev.patchbay;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NamespacesTest {
    record Account(String id, String plan) implements User {}

    @RegisterExtension
    final TestServer server = new TestServer();

    private final BlockingQueue<String> seen = new LinkedBlockingQueue<>();

    @Test
    void aPatternMakesSeparateNamespacesAndAnExactNameWins() {
        Patchbay patchbay = server.start(app -> {
            app.namespace(
                    "/team/{id}",
                    team -> team.reply("who", call -> call.namespace().param("id")));
            app.namespace("/team/all", all -> all.reply("who", call -> "everybody"));
        });
        SocketIoClient seven = server.engine().join("/team/7", "");
        SocketIoClient eight = server.engine().join("/team/8", "");

        patchbay.namespace("/team/7").emit("hi");

        assertThat(seven.next()).isEqualTo("42/team/7,['hi']");
        assertThat(eight.call("'who'")).isEqualTo("'8'");
        assertThat(server.engine().join("/team/all", "").call("'who'")).isEqualTo("'everybody'");
        assertThat(server.engine().send("40/team/7/x,").next())
                .isEqualTo("44/team/7/x,{'message':'Invalid namespace'}");
    }

    @Test
    void namespacesOnOneConnectionEndSeparately() {
        server.start(app -> app.namespace(
                        "/a", a -> a.on("kick", call -> call.client().disconnect()))
                .namespace("/b", b -> {}));
        SocketIoClient client = server.engine().join("/b", "").join("/a", "");

        assertThat(client.emit("'kick'").next()).isEqualTo("41/a,");
        assertThat(client.call("'kick'")).contains("not connected to /a", "401");
        assertThat(client.send("42/b,1['x']").next()).contains("unknown event `x` in /b");
    }

    /** F9. */
    @ParameterizedTest
    @ValueSource(strings = {"40", "40{}", "40{'token':'wrong'}", "40{'token':7}"})
    void authenticationRunsWithOrWithoutAToken(String connect) {
        Namespace root = startGuarded();
        SocketIoClient client = server.engine();

        client.send(connect).emit("'steal'");
        root.emit("news");

        String first = client.next();
        String refusal = first.startsWith("44") ? first : client.next();
        assertThat(refusal).startsWith("44{'message':'not authenticated");
        assertThat(root.clients().join().clients()).isEmpty();
        assertThat(seen).isEmpty();
    }

    /** F9. */
    @Test
    void anEventBeforeAnyConnectClosesTheConnection() {
        startGuarded();

        assertThat(server.engine().emit("'steal'").next())
                .isEqualTo("close 1002 an event came before its namespace was joined");
        assertThat(seen).isEmpty();
    }

    @Test
    void aClientThatAsksLearnsThatThisIsPatchbayAndARefusalsCode() {
        startGuarded();

        assertThat(server.engine().send("40{'patchbay':true,'token':'secret'}").next())
                .endsWith(",'patchbay':true}");
        assertThat(server.engine().send("40{'patchbay':true}").next()).endsWith(",'code':401}");
    }

    @Test
    void theTokenComesFromAuthAHeaderOrTheQuery() {
        startGuarded();

        assertThat(server.connectAs("secret").call("'plan'")).isEqualTo("'gold'");
        assertThat(server.engine("Authorization: bearer secret").join("/", "").call("'plan'"))
                .isEqualTo("'gold'");
        assertThat(new SocketIoClient(server.socket(SocketIoClient.TARGET + "&token=secret"))
                        .join("/", "")
                        .call("'plan'"))
                .isEqualTo("'gold'");
    }

    @Test
    void connectionMiddlewarePreparesTheClientBeforeAnyCallRuns() {
        server.startRoot(root -> {
            root.beforeConnect(client -> {
                client.set("theme", client.handshake().cookie("theme"));
                client.join("lobby");
                client.emit("welcome");
            });
            root.onConnect(client -> client.emit("hook"));
            root.reply(
                            "state",
                            call -> call.client().get("theme", String.class)
                                    + call.client().rooms())
                    .inline();
        });
        SocketIoClient client = server.engine("Cookie: a=1; theme=dark");

        client.send("40").begin("'state'");

        assertThat(client.next()).startsWith("40{'sid':");
        assertThat(List.of(client.next(), client.next(), client.next()))
                .containsExactly("42['welcome']", "42['hook']", "431['dark[lobby]']");
    }

    @Test
    void connectionMiddlewareMayRefuse() {
        server.startRoot(root -> {
            root.beforeConnect(client -> client.emit("never"));
            root.beforeConnect(client -> {
                throw new Refusal(403, "banned", Map.of("days", 3));
            });
            root.onDisconnect((client, reason) -> seen.add("hook"));
        });

        assertThat(server.engine().send("40").next()).isEqualTo("44{'message':'banned','data':{'days':3}}");
        assertThat(seen).isEmpty();
    }

    @Test
    void aFailedConnectHookDisconnectsAndSaysWhy() {
        server.startRoot(root -> root.onConnect(client -> {
            throw new Refusal("no seat");
        }));
        SocketIoClient client = server.connect();

        assertThat(List.of(client.next(), client.next()))
                .containsExactly("42['applicationError',{'message':'no seat','parameters':{}}]", "41");
    }

    @Test
    void everyDisconnectHasItsReason() {
        Namespace root = server.startRoot(config -> {
            config.on("join", call -> call.client().join("r"));
            config.onDisconnect(
                    (client, reason) -> seen.add(reason + " " + client.rooms() + " " + client.isConnected()));
        });
        Map<DisconnectReason, Consumer<SocketIoClient>> ways = Map.of(
                DisconnectReason.CLIENT_LEFT, client -> client.send("41"),
                DisconnectReason.CONNECTION_LOST, client -> client.socket.reset(),
                DisconnectReason.SERVER_DISCONNECTED,
                        client -> root.toClient(client.id()).disconnect(),
                DisconnectReason.PROTOCOL_ERROR, client -> client.send("42{"),
                DisconnectReason.MESSAGE_TOO_LARGE, client -> client.emit("'" + "x".repeat(1_000_000) + "'"),
                DisconnectReason.HEARTBEAT_TIMEOUT,
                        client -> {
                            server.advance(Duration.ofSeconds(25));
                            server.advance(Duration.ofSeconds(20));
                        });

        ways.forEach((reason, way) -> {
            SocketIoClient client = server.connect();
            client.call("'join'");
            way.accept(client);
            assertThat(Wait.next(seen)).isEqualTo(reason + " [r] false");
        });
    }

    private Namespace startGuarded() {
        return server.startRoot(root -> {
            root.authenticate(handshake -> "secret".equals(handshake.token()) ? new Account("u1", "gold") : null);
            root.on("steal", call -> seen.add("handler ran")).inline();
            root.reply("plan", call -> ((Account) call.client().user()).plan());
        });
    }
}
