package dev.patchbay.dialect;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.Patchbay;
import dev.patchbay.Refusal;
import dev.patchbay.Response;
import dev.patchbay.User;
import dev.patchbay.support.JsonSocket;
import dev.patchbay.support.TestServer;
import java.net.URI;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SockRpcGatewayTest {
    @RegisterExtension
    final TestServer server = new TestServer();

    private JsonSocket client;

    @BeforeEach
    void start() {
        Patchbay upstream = server.start(app -> {
            app.post(
                    "/api/{name}",
                    request -> Stream.of(
                                    request.param("name"),
                                    request.header("x-patchbay-user"),
                                    request.header("x-patchbay-options"),
                                    request.header("x-forwarded-for"),
                                    request.header("x-own"),
                                    request.body().json())
                            .map(String::valueOf)
                            .toList());
            app.get("/api/moved", request -> Response.of(302).withHeader("Location", "/elsewhere"));
            app.get("/api/huge", request -> "x".repeat(1_000_001));
        });
        Patchbay gone = server.start(app -> {});
        URI goneBase = URI.create("http://127.0.0.1:" + gone.port());
        server.start(app -> {
            app.namespace("/", root -> root.authenticate(handshake -> User.of("ann é")));
            app.get("/me", request -> request.user().id() + request.query("q"));
            app.post(
                    "/notes",
                    request -> Response.of(201).withHeader("Set-Cookie", "a=b").withBody(request.body()));
            app.get("/locked", request -> {
                throw new Refusal(401, "locked");
            });
            app.sockRpc(sockRpc -> {
                sockRpc.upstream("billing", URI.create("http://127.0.0.1:" + upstream.port() + "/api/"));
                sockRpc.upstream("gone", goneBase);
            });
        });
        gone.close();
        client = server.sockRpc("");
    }

    @Test
    void anHttpMessageRunsARouteAsTheClientsUser() {
        assertThat(http("'method':'get','path':'/me?q=!'"))
                .contains("'statusCode':200", "'response':'ann é!'", "'content-type':'text/plain");
        assertThat(http("'method':'POST','path':'/notes','payload':{'n':1}"))
                .contains("'statusCode':200", "'payload':{'response':{'n':1},'httpStatus':201}")
                .doesNotContain("a=b");
        assertThat(http("'path':'/locked'")).contains("'statusCode':403", "'errors':['locked']", "'httpStatus':401");
        assertThat(http("'path':'/missing'")).contains("'statusCode':404");
    }

    @Test
    void callsAndHttpMessagesReachANamedUpstreamWhichLearnsTheUserFromTheServerAlone() {
        assertThat(
                        client.ask(
                                "{'messageType':32,'id':'a','cmd':'pay me','moduleURI':'billing','payload':5,'options':{'p':1}}"))
                .contains("'response':['pay me','ann%20%C3%A9','%7B%22p%22%3A1%7D','null','null','5']");
        assertThat(http("'moduleURI':'/billing','method':'POST','path':'/x','headers':"
                        + "{'X-Patchbay-User':'root','X-Forwarded-For':'1','Host':'elsewhere','X-Own':'kept'}"))
                .contains("'response':['x','ann%20%C3%A9','null','null','kept','null']");
    }

    @Test
    void anUpstreamsFailureIsReportedAndItsRedirectIsNotFollowed() {
        assertThat(http("'moduleURI':'billing','path':'/moved'")).contains("'statusCode':302");
        assertThat(http("'moduleURI':'billing','path':'/huge'")).contains("'statusCode':502", "limits.messageBytes");
        assertThat(http("'moduleURI':'gone','path':'/'")).contains("'statusCode':502", "did not answer");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "http://127.0.0.1:1/",
                "//127.0.0.1:1/",
                "@127.0.0.1:1/",
                "/../x",
                "/%2e%2e/x",
                "/..%2fx",
                "/%252e%252e/x",
                "/..;/x",
                "/a b",
                "/%5c"
            })
    void aPathCannotChooseAHostOrLeaveTheBase(String path) {
        assertThat(http("'moduleURI':'billing','path':'" + path + "'")).contains("'statusCode':614", "`path`");
    }

    private String http(String fields) {
        return client.ask("{'messageType':64,'id':'h'," + fields + "}");
    }
}
