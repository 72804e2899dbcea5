package dev.patchbay.guards;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchbay.Refusal;
import dev.patchbay.Request;
import dev.patchbay.Response;
import dev.patchbay.SockRpcConfig;
import dev.patchbay.User;
import dev.patchbay.support.JsonSocket;
import dev.patchbay.support.TestServer;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Here {@code /} needs a token, and {@code /open} does not. */
class GatewayGuardsTest {
    private static final String CHARGE = "{'messageType':32,'id':'a','moduleURI':'billing','cmd':'charge'}";

    @RegisterExtension
    final TestServer server = new TestServer();

    private final List<String> reached = new CopyOnWriteArrayList<>();
    private final List<String> joined = new CopyOnWriteArrayList<>();

    @ParameterizedTest
    @ValueSource(strings = {"", "&token=blocked"})
    void aClientThatTheRootWouldRefuseReachesNothing(String token) {
        start(sockRpc -> {});
        JsonSocket stranger = server.sockRpc("?namespace=/open" + token);

        assertThat(stranger.ask(CHARGE)).contains("'statusCode':403");
        assertThat(http(stranger, "'moduleURI':'billing','method':'POST','path':'/charge'"))
                .contains("'statusCode':403");
        assertThat(http(stranger, "'path':'/internal','headers':{'X-Remote-User':'admin'}"))
                .contains("'statusCode':403");
        assertThat(http(stranger, "'path':'/internal','moduleURI':'/open'")).contains("'statusCode':403");
        assertThat(reached).isEmpty();
    }

    @Test
    void aClientThatItWouldAdmitDoesWithoutJoiningIt() {
        start(sockRpc -> {});

        assertThat(server.sockRpc("?namespace=/open&token=ann").ask(CHARGE)).contains("'statusCode':200");
        assertThat(joined).isEmpty();
        assertThat(server.sockRpc("?token=ann").ask(CHARGE)).contains("'statusCode':200");
        assertThat(reached).containsExactly("POST /charge", "POST /charge");
    }

    @Test
    void theRootIsAskedAboutTheLatestToken() {
        start(sockRpc -> {});
        JsonSocket client = server.sockRpc("?namespace=/open&token=blocked");

        client.ask("{'messageType':32,'id':'r','cmd':'patchbay:refresh','payload':'ann'}");

        assertThat(client.ask(CHARGE)).contains("'statusCode':200");
    }

    @Test
    void anApplicationWithNoRootKeepsItsGateway() {
        server.start(app -> app.namespace("/app", own -> {}).get("/internal", this::note));

        assertThat(http(server.sockRpc("?namespace=/app"), "'path':'/internal'"))
                .contains("'statusCode':200");
    }

    @Test
    void untilTheApplicationSaysWhatIsOpenItIsWarned() {
        start(sockRpc -> {});

        assertThat(server.log.expect("gatewayNamespace")).contains("openRoutes", "openHeaders");
        assertThat(http(
                        server.sockRpc("?token=ann"),
                        "'path':'/headers','headers':{'X-Remote-User':'admin','X-Own':'1','X-Other':'2'}"))
                .contains("'response':'null 1 2'");
    }

    @Test
    void thenNothingElseIs() {
        start(sockRpc -> {
            sockRpc.gatewayNamespace("/");
            sockRpc.openRoutes("GET /headers", "GET /notes/{id}");
            sockRpc.openHeaders("x-own");
        });
        JsonSocket client = server.sockRpc("?token=ann");

        assertThat(server.log.matching("sock-rpc")).isEmpty();
        assertThat(http(client, "'path':'/headers','headers':{'X-Own':'1','X-Other':'2'}"))
                .contains("'response':'null 1 null'");
        assertThat(http(client, "'path':'/internal'")).contains("'statusCode':403", "openRoutes");
        assertThat(http(client, "'path':'/internal','method':'HEAD'")).contains("'statusCode':403");
        assertThat(http(client, "'path':'/notes/all'")).contains("'statusCode':403");
        assertThat(http(client, "'path':'/notes/1'")).contains("'statusCode':200");
        assertThat(reached).containsExactly("GET /notes/1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/health/live", "/health/ready", "/metrics"})
    void healthAndMetricsAreNeverOpen(String path) {
        start(sockRpc -> {});

        assertThat(server.http().get(path).status()).isEqualTo(200);
        assertThat(http(server.sockRpc("?token=ann"), "'path':'" + path + "'")).contains("'statusCode':404");
        assertThatThrownBy(() -> start(sockRpc -> sockRpc.openRoutes("GET " + path)))
                .hasMessageContaining("cannot be opened");
    }

    @Test
    void aWrongSettingNamesItsCause() {
        assertThatThrownBy(() -> start(sockRpc -> sockRpc.openRoutes("/internal")))
                .hasMessageContaining("GET /internal");
        assertThatThrownBy(() -> start(sockRpc -> sockRpc.openHeaders("Cookie")))
                .hasMessageContaining("no client may set it");
        assertThatThrownBy(() -> start(sockRpc -> sockRpc.gatewayNamespace("/none")))
                .hasMessageContaining("declare it");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'moduleURI':'billing','method':'DELETE','path':'/1'",
                "'moduleURI':'billing','method':'POST','path':'/2'",
                "'moduleURI':'billing','method':'POST','path':'/1?all'",
                "'moduleURI':'billing','method':'POST','path':'/1','headers':{'If-Match':'7'}",
                "'moduleURI':'archive','method':'POST','path':'/1'",
                "'method':'POST','path':'/1'"
            })
    void aKeyDoesNotAnswerForAnotherRequest(String other) {
        start(sockRpc -> {});
        JsonSocket client = server.sockRpc("?token=ann");
        http(client, "'key':'same','payload':{},'moduleURI':'billing','method':'POST','path':'/1'");

        assertThat(http(client, "'key':'same','payload':{}," + other)).contains("'statusCode':422");
        assertThat(reached).containsExactly("POST /1");
    }

    @Test
    void aRetryGetsTheWholeResponse() {
        start(sockRpc -> {});
        String request = "'key':'same','method':'POST','path':'/conflict'";
        String first = http(server.sockRpc("?token=ann"), request);

        assertThat(first).contains("'statusCode':409", "'httpStatus':409", "'etag':'7'");
        assertThat(http(server.sockRpc("?token=ann"), request)).isEqualTo(first);
        assertThat(reached).hasSize(1);
    }

    private void start(Consumer<SockRpcConfig> settings) {
        int port = server.start(app -> app.post("/{any}", this::note).route("DELETE", "/{any}", this::note))
                .port();
        server.start(app -> {
            app.namespace("/open", open -> {});
            app.namespace("/", root -> {
                root.authenticate(handshake -> handshake.token() == null ? null : User.of(handshake.token()));
                root.beforeConnect(client -> {
                    if (client.user().id().equals("blocked")) {
                        throw new Refusal(403, "not on the list");
                    }
                });
                root.onConnect(client -> joined.add(client.user().id()));
            });
            app.health("/health").prometheus("/metrics");
            app.get("/internal", this::note).get("/notes/{id}", this::note).get("/notes/all", this::note);
            app.post(
                    "/conflict",
                    request -> Response.of(409).withHeader("ETag", "7").withBody(note(request)));
            app.get(
                    "/headers",
                    request -> request.header("x-remote-user") + " " + request.header("x-own") + " "
                            + request.header("x-other"));
            app.sockRpc(settings.andThen(sockRpc -> {
                sockRpc.upstream("billing", URI.create("http://127.0.0.1:" + port));
                sockRpc.upstream("archive", URI.create("http://127.0.0.1:" + port));
            }));
        });
    }

    private String note(Request request) {
        reached.add(request.method() + " " + request.path());
        return "noted";
    }

    private static String http(JsonSocket client, String fields) {
        return client.ask("{'messageType':64,'id':'h'," + fields + "}");
    }
}
