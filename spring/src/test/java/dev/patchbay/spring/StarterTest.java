package dev.patchbay.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.Patchbay;
import dev.patchbay.support.EventStream;
import dev.patchbay.support.Http;
import dev.patchbay.support.JsonSocket;
import dev.patchbay.support.PollingClient;
import dev.patchbay.support.RawSocket;
import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.Wait;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.context.ConfigurableApplicationContext;

class StarterTest {
    private static final String ADA = signedInAs("ada");
    private static final String BOB = signedInAs("bob");

    private static ConfigurableApplicationContext app;
    private static Http http;

    private final List<RawSocket> sockets = new ArrayList<>();

    @BeforeAll
    static void start() {
        app = Apps.of(ShopApp.class)
                .run(
                        "--spring.jackson.property-naming-strategy=SNAKE_CASE",
                        "--spring.autoconfigure.exclude=org.springframework.boot.data.redis.autoconfigure.DataRedisAutoConfiguration",
                        "--management.endpoints.web.exposure.include=health,metrics",
                        "--management.endpoint.health.show-components=always");
        http = new Http(app.getEnvironment().getRequiredProperty("local.server.port", int.class));
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    @AfterEach
    void disconnect() {
        sockets.forEach(RawSocket::close);
    }

    /** F13. */
    @Test
    void restAndEveryDialectShareOnePort() {
        PollingClient polling = new PollingClient(http);
        SocketIoClient webSocket = connect();
        EventStream events = new EventStream(keep(RawSocket.plain(http.port())).get("/events"));
        JsonSocket jsonEvents = new JsonSocket(keep(RawSocket.open(http.port(), "/ws", ADA)));
        JsonSocket sockRpc = new JsonSocket(keep(RawSocket.open(http.port(), "/_ws")));
        assertThat(jsonEvents.ask("{'identifier':'greet','arguments':'a'}")).contains("hello a");
        assertThat(sockRpc.next()).contains("'statusCode':200");
        assertThat(sockRpc.ask("{'messageType':32,'id':'1','cmd':'signUp'}")).contains("welcome");
        assertThat(rpc("greet", "['c']")).contains("hello c");

        assertThat(http.get("/announce?text=sale").summary()).isEqualTo("200 sent");

        assertThat(polling.poll()).containsExactly("42['announced','sale']");
        assertThat(webSocket.next()).isEqualTo("42['announced','sale']");
        assertThat(events.next()).contains("announced", "sale");
        assertThat(jsonEvents.next()).contains("announced", "sale");
        assertThat(app.getBean(Patchbay.class).port()).isEqualTo(http.port());
    }

    @Test
    void aConnectionThatStaysOpenDoesNotBringADisconnectedPrincipalBack() {
        SocketIoClient client = connect(BOB);

        Wait.result(app.getBean(Patchbay.class).disconnectUser("bob"));

        assertThat(client.next()).isEqualTo("41");
        assertThat(client.send("40").next()).startsWith("44").contains("has been disconnected");
        assertThat(connect(BOB).call("'greet','a'")).contains("hello a");
    }

    @Test
    void payloadsUseTheApplicationsMapper() {
        SocketIoClient client = connect();

        assertThat(client.call("'order',{'note':'x','lines':[{'count':2}]}")).isEqualTo("{'line_count':1}");
        assertThat(client.call("'count',{'line_count':7}")).isEqualTo("7");
    }

    @Test
    void anInvalidPayloadIsRefusedWithItsFields() {
        assertThat(rpc("order", "{'note':' ','lines':[{'count':1},{'count':0}]}"))
                .contains("'code':-32602")
                .contains("field `lines[1].count`: must be greater than or equal to 1; field `note`: must not be blank")
                .contains("'note':'must not be blank'");
    }

    @Test
    void constraintsOnParametersAndOnALambdasPayloadHoldToo() {
        SocketIoClient client = connect();

        assertThat(client.call("'greet',''")).contains("field `name`: must not be blank", "'code':400");
        assertThat(client.call("'lines',[{'count':1}]")).isEqualTo("1");
        assertThat(client.call("'lines',[{'count':1},{'count':0}]")).contains("field `count`", "'code':400");
    }

    @Test
    void aRefusalNamesTwentyFieldsAtMost() {
        String lines = String.join(",", Collections.nCopies(500, "{'count':0}"));

        assertThat(connect()
                        .call("'order',{'note':'x','lines':[" + lines + "]}")
                        .split("field `lines", -1))
                .hasSize(21);
    }

    @Test
    void thePrincipalIsTheClientsUser() {
        assertThat(connect(ADA).call("'whoami'")).isEqualTo("'ada/ada'");
        assertThat(connect(BOB).call("'authorities'")).contains("ROLE_USER");
        assertThat(connect().call("'whoami'")).isEqualTo("'/anonymousUser'");
        assertThat(rpc("whoami", "[]", BOB)).contains("'bob/bob'");
    }

    @Test
    void methodSecurityGuardsHandlersAndTasks() {
        SocketIoClient ada = connect(ADA);
        SocketIoClient bob = connect(BOB);
        SocketIoClient stranger = connect();

        assertThat(ada.call("'open'")).isEqualTo("'gold'");
        assertThat(ada.call("'audit'")).isEqualTo("'ada'");
        assertThat(stranger.call("'signUp'")).isEqualTo("'welcome'");
        assertThat(List.of(bob.call("'open'"), bob.call("'audit'"), stranger.call("'open'"), ada.call("'signUp'")))
                .allSatisfy(answer -> assertThat(answer).contains("access denied", "'code':403"));
    }

    @Test
    void springsRolesArePatchbaysRoles() {
        assertThat(connect(ADA).call("'close'")).isEqualTo("'closed'");
        assertThat(connect(BOB).call("'close'")).contains("'code':403");
    }

    @Test
    void anAuthenticatorsUserIsThePrincipalOfHandlersAndHooks() {
        BlockingQueue<String> visits = app.getBean(ShopApp.Desk.class).visits();

        try (SocketIoClient clerk = SocketIoClient.open(http.port()).join("/desk", "{'token':'cy'}")) {
            assertThat(clerk.call("'stamp'")).isEqualTo("'stamped by cy'");
        }

        assertThat(Wait.next(visits)).isEqualTo("arrived cy");
        assertThat(Wait.next(visits)).isEqualTo("left cy");
    }

    @Test
    void theFilterChainGuardsADialectsPath() {
        assertThat(keep(RawSocket.open(http.port(), "/ws")).response()).startsWith("HTTP/1.1 401");
        assertThat(keep(RawSocket.open(http.port(), "/ws/")).response()).startsWith("HTTP/1.1 401");
    }

    @Test
    void anotherSitesPageCannotUseTheUsersCredentials() {
        assertThat(rpc("open", "[]", ADA, "Origin: https://other.example")).startsWith("403");
    }

    @Test
    void actuatorShowsHealthAndMeters() {
        connect().call("'greet','x'");

        assertThat(http.get("/actuator/health").summary()).contains("'patchbay':{'status':'UP'}");
        assertThat(http.get("/actuator/metrics/patchbay.connections").summary()).containsPattern("'value':[1-9]");
    }

    private SocketIoClient connect(String... headers) {
        SocketIoClient client = SocketIoClient.open(http.port(), headers);
        keep(client.socket);
        return client.join("/", "");
    }

    private RawSocket keep(RawSocket socket) {
        sockets.add(socket);
        return socket;
    }

    private static String rpc(String method, String params, String... headers) {
        return http.post("/rpc", "{'jsonrpc':'2.0','id':1,'method':'" + method + "','params':" + params + "}", headers)
                .summary();
    }

    private static String signedInAs(String name) {
        return "Authorization: Basic " + Base64.getEncoder().encodeToString((name + ":secret").getBytes(UTF_8));
    }
}
