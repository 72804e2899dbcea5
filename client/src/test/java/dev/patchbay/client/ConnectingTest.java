package dev.patchbay.client;

import static dev.patchbay.client.support.Wait.failure;
import static dev.patchbay.client.support.Wait.result;
import static dev.patchbay.client.support.Wait.untilEqual;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchbay.client.ClientException.Kind;
import dev.patchbay.client.support.EachDialect;
import dev.patchbay.client.support.Inbox;
import dev.patchbay.client.support.Rig;
import java.io.IOException;
import java.net.CookieManager;
import java.net.HttpCookie;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tools.jackson.databind.json.JsonMapper;

class ConnectingTest {
    @RegisterExtension
    final Rig rig = new Rig();

    @Test
    void itConnectsByItselfUnlessToldToWait() {
        Connection manual = rig.prepare(Dialect.SOCKET_IO, "/", config -> {});
        Inbox<Status> statuses = new Inbox<>();
        manual.onStatus(change -> statuses.accept(change.status()));
        CompletableFuture<String> early = manual.call("where", String.class);

        Connection automatic = rig.closeLater(Connection.open(rig.cable().url()));

        assertThat(result(automatic.call("where", String.class))).isEqualTo("/");
        assertThat(manual.status()).isEqualTo(Status.IDLE);
        assertThat(rig.cable().links()).isEqualTo(1);
        manual.connect();
        assertThat(result(early)).isEqualTo("/");
        manual.close();
        statuses.expect(Status.CONNECTING, Status.CONNECTED, Status.DISCONNECTED);
    }

    @EachDialect
    void disconnectingFailsCallsAndKeepsSubscriptionsForLater(Dialect dialect) {
        Connection connection = rig.connect(dialect);
        result(connection.subscribe("todo").ready());
        CompletableFuture<Void> running = connection.call("hang", Void.class);
        rig.app.log.expect("started");

        result(connection.disconnect());

        assertThat(failure(running).kind()).isEqualTo(Kind.DISCONNECTED);
        assertThat(failure(connection.call("where", String.class)).kind()).isEqualTo(Kind.DISCONNECTED);
        untilEqual(() -> rig.rooms("/"), List.of());
        result(connection.connect());
        untilEqual(() -> rig.rooms("/"), List.of(Set.of("todo")));
    }

    @EachDialect
    void credentialsReachTheServer(Dialect dialect) {
        Connection connection = rig.connect(
                dialect,
                "/private?first=1",
                config -> config.token(() -> "secret Zoë+1")
                        .header("X-Tenant", "acme")
                        .query("region", "a&b c"));

        assertThat(result(connection.call("whoami", String.class))).isEqualTo("secret Zoë+1");
        assertThat(result(connection.call("header", String.class, "X-Tenant"))).isEqualTo("acme");
        assertThat(result(connection.call("query", String.class, "region"))).isEqualTo("a&b c");
        assertThat(result(connection.call("query", String.class, "first"))).isEqualTo("1");
    }

    @Test
    void socketIoCarriesAnAuthObject() {
        Connection connection = rig.connect(Dialect.SOCKET_IO, "/", config -> config.auth("team", List.of(7)));

        assertThat(result(connection.call("auth", Payload.class)).json()).contains("\"team\":[7]");
    }

    @Test
    void pathNameKeyAndSubprotocolsCanBeChosen() {
        rig.start(app -> app.jsonEvents(json -> {
            json.path("/socket");
            json.nameKey("type");
            json.subprotocols("chat.v1");
        }));
        Consumer<ConnectionConfig> moved = config -> config.path("/socket").nameKey("type");

        Connection current = rig.connect(Dialect.JSON_EVENTS, "/", moved.andThen(c -> c.subprotocols("v2", "chat.v1")));
        Connection outdated = rig.prepare(Dialect.JSON_EVENTS, "/", moved.andThen(c -> c.subprotocols("chat.v0")));

        assertThat(result(current.call("where", String.class))).isEqualTo("/");
        assertThat(failure(outdated.connect()).kind()).isEqualTo(Kind.REFUSED);
    }

    @Test
    void ownMapperHttpClientAndCallPathAreUsed() {
        rig.start(app -> app.jsonRpc(rpc -> rpc.path("/calls")));
        CookieManager cookies = new CookieManager();
        HttpCookie cookie = new HttpCookie("sid", "7");
        cookie.setVersion(0);
        cookie.setPath("/");
        cookies.getCookieStore().add(URI.create(rig.cable().url()), cookie);

        Connection connection = rig.connect(
                Dialect.SSE,
                "/",
                config -> config.callPath("/calls")
                        .json(new JsonMapper())
                        .httpClient(
                                HttpClient.newBuilder().cookieHandler(cookies).build()));

        assertThat(result(connection.call("header", String.class, "Cookie"))).isEqualTo("sid=7");
        assertThat(result(connection.call("echo", Integer.class, "5"))).isEqualTo(5);
    }

    @EachDialect
    void aRefusalIsFinal(Dialect dialect) {
        Connection connection = rig.prepare(dialect, "/private", config -> config.token(() -> "wrong"));
        Inbox<Status> statuses = new Inbox<>();
        connection.onStatus(change -> statuses.accept(change.status()));
        CompletableFuture<String> queued = connection.call("whoami", String.class);

        assertThat(failure(connection.connect()).code()).isEqualTo(401);
        assertThat(failure(queued).code()).isEqualTo(401);
        statuses.expect(Status.CONNECTING, Status.DISCONNECTED);
    }

    @EachDialect
    void theTokenProviderIsAskedAtEveryAttempt(Dialect dialect) {
        AtomicInteger asked = new AtomicInteger();
        Connection connection = rig.prepare(
                dialect,
                "/private",
                config -> config.token(() -> switch (asked.incrementAndGet()) {
                    case 1 -> throw new IOException("the vault is away");
                    case 2 -> "busy";
                    default -> "secret";
                }));
        Inbox<String> errors = new Inbox<>();
        connection.onError(error -> errors.accept(error.kind() + " " + error.code()));

        result(connection.connect());

        errors.expect("CALLBACK 0", "REFUSED 503");
        assertThat(asked).hasValue(3);
    }

    @EachDialect
    void aDisconnectByTheServerIsFinal(Dialect dialect) {
        Connection connection = rig.connect(dialect);
        Inbox<Status> statuses = new Inbox<>();
        connection.onStatus(change -> statuses.accept(change.status()));

        rig.namespace("/").disconnect();

        statuses.expect(Status.DISCONNECTED);
        untilEqual(() -> rig.rooms("/"), List.of());
    }

    @EachDialect
    void aFullServerIsNeverTakenForAnOpenOne(Dialect dialect) {
        rig.start(app -> app.limits(limits -> limits.connections(1)));
        rig.connect(Dialect.JSON_RPC);
        Connection connection = rig.prepare(dialect, "/", config -> config.reconnectAttempts(1));
        Inbox<Status> statuses = new Inbox<>();
        connection.onStatus(change -> statuses.accept(change.status()));

        connection.connect();

        statuses.expect(Status.CONNECTING, Status.RECONNECTING, Status.DISCONNECTED);
    }

    @Test
    void anAttemptThatGetsNoAnswerTimesOut() throws IOException {
        ServerSocket mute = rig.closeLater(new ServerSocket(0, 1, InetAddress.getLoopbackAddress()));
        Connection connection = rig.closeLater(Connection.open(
                "http://127.0.0.1:" + mute.getLocalPort(),
                config -> config.connectManually()
                        .connectTimeout(Duration.ofMillis(50))
                        .reconnectAttempts(0)));
        connection.onError(error -> {});

        assertThat(failure(connection.connect()).kind()).isEqualTo(Kind.TIMEOUT);
        assertThat(connection.status()).isEqualTo(Status.DISCONNECTED);
    }

    @EachDialect
    void namespacesShareTheSettingsAndCloseWithTheirConnection(Dialect dialect) {
        Connection root = rig.connect(dialect, "/", config -> config.token(() -> "secret"));
        Connection guarded = root.namespace("/private");
        result(guarded.connect());

        assertThat(result(guarded.call("where", String.class))).isEqualTo("/private");
        assertThat(root.namespace("/private")).isSameAs(guarded);
        root.close();
        assertThat(guarded.status()).isEqualTo(Status.DISCONNECTED);
    }

    @Test
    void connectionsPersistByLabel() {
        Connections connections = rig.closeLater(new Connections());
        String url = rig.cable().url();
        Connection open = connections.open("public", url, config -> {});
        connections.open("private", url + "/private", config -> config.token(() -> "secret"));

        assertThat(connections.open("public", url, config -> {})).isSameAs(open);
        assertThat(result(connections.get("private").call("whoami", String.class)))
                .isEqualTo("secret");
        open.close();
        assertThatThrownBy(() -> connections.get("public")).hasMessageEndingWith("there are [private]");
        Connection again = connections.open("public", url, config -> {});
        assertThat(result(again.call("where", String.class))).isEqualTo("/");
        connections.close();
        assertThat(again.status()).isEqualTo(Status.DISCONNECTED);
    }

    @Test
    void misuseNamesTheRemedy() {
        Connection connection = rig.prepare(Dialect.JSON_RPC, "/", config -> {});
        String url = rig.cable().url();

        assertThatThrownBy(() -> Connection.open("localhost:8080")).hasMessageContaining("write it like http://");
        assertThatThrownBy(() -> Connection.open(url, ConnectionConfig::startSession))
                .hasMessageContaining("SOCK_RPC");
        assertThatThrownBy(() -> Connection.open(url, config -> config.path("ws")))
                .hasMessageContaining("slash");
        assertThatThrownBy(() -> connection.namespace("chat")).hasMessageContaining("write it like /chat");
        assertThatThrownBy(connection::sockRpc).hasMessageContaining("needs the dialect SOCK_RPC");
        assertThatThrownBy(() -> connection.prepare("echo").module("billing")).hasMessageContaining("SOCK_RPC");
        assertThatThrownBy(() -> connection.prepare("echo").options(5)).hasMessageContaining("a record or a map");
    }
}
