package dev.patchbay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.support.Http;
import dev.patchbay.support.RawSocket;
import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.TestCertificate;
import dev.patchbay.support.TestServer;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HttpTest {
    record Note(String text) {}

    private static final String POLLING = "/socket.io/?EIO=4&transport=polling";

    @RegisterExtension
    final TestServer server = new TestServer();

    @TempDir
    Path folder;

    @Test
    void routesAnswerWithJsonTextOrAResponseOfTheirOwn() {
        server.start(app -> {
            app.get("/users/{id}", request -> Map.of(request.param("id"), request.query("q")));
            app.get("/text", request -> CompletableFuture.completedFuture("<b>"));
            app.post(
                    "/notes",
                    request -> Response.of(201)
                            .withHeader("Location", "/n/1")
                            .withBody(request.body().as(Note.class)));
            app.route("DELETE", "/notes", request -> null);
        });
        Http http = server.http();

        assertThat(http.get("/users/a%20b+c?q=%E4%BD%A0+x").summary()).isEqualTo("200 {'a b+c':'你 x'}");
        assertThat(http.get("/text").header("Content-Type")).isEqualTo("text/plain; charset=UTF-8");
        assertThat(http.send("HEAD", "/text", "").summary()).isEqualTo("200 ");
        assertThat(http.post("/notes", "\ufeff{'text':'hi'}").summary()).isEqualTo("201 {'text':'hi'}");
        assertThat(http.post("/notes", "{'text':'hi'}").header("Location")).isEqualTo("/n/1");
        assertThat(http.send("DELETE", "/notes", "").status()).isEqualTo(204);
    }

    @Test
    void routeFailuresNameTheirCause() {
        server.start(app -> {
            app.post("/notes", request -> request.body().as(Note.class));
            app.get("/crash", request -> Response.of(200).withHeader("X-Name", "secret\r\nSet-Cookie: a=b"));
        });
        Http http = server.http();

        assertThat(http.post("/notes", "{'text':").summary()).contains("400", "expected a value at byte 8");
        assertThat(http.post("/notes", "{'text':1}").summary()).contains("400", "field `text`: expected a string");
        assertThat(http.post("/notes", "x".repeat(1_000_001)).summary()).contains("413", "limits.messageBytes");
        assertThat(http.get("/notes").header("Allow")).isEqualTo("POST");
        assertThat(http.get("/missing").status()).isEqualTo(404);
        assertThat(http.get("/crash").summary()).startsWith("500").doesNotContain("secret");
        server.log.expect("the route /crash");
        assertThat(raw("not http\r\n\r\n")).contains("400", "malformed HTTP request");
        assertThat(raw("GET /socket.io/?EIO=%zz HTTP/1.0\r\n\r\n")).contains("400", "two hex digits");
    }

    @Test
    void pipelinedRequestsAreAnsweredInOrder() {
        server.start(app -> app.get("/{n}", request -> "<" + request.param("n") + ">"));

        assertThat(raw("GET /1 HTTP/1.1\r\n\r\nGET /2 HTTP/1.1\r\n\r\nGET /3 HTTP/1.1\r\nConnection: close\r\n\r\n"))
                .containsSubsequence("<1>", "<2>", "<3>");
    }

    @Test
    void aRouteCanEmit() {
        server.start(app -> app.namespace("/", root -> {})
                .post("/tell", request -> request.server().namespace("/").emit("told", request.body())));
        SocketIoClient client = server.connect();

        assertThat(server.http().post("/tell", "[1]").status()).isEqualTo(204);
        assertThat(client.next()).isEqualTo("42['told',[1]]");
    }

    @Test
    void servesFilesWithTypesTagsAndIndexes() throws IOException {
        byte[] large = new byte[3_000_000];
        new Random(1).nextBytes(large);
        Files.write(folder.resolve("large.bin"), large);
        Files.writeString(folder.resolve("my app.js"), "run()");
        server.start(app -> app.staticFiles("/files", folder).staticResources("/", "site"));
        Http http = server.http();

        Http.Reply script = http.get("/files/my%20app.js");
        assertThat(script.summary()).isEqualTo("200 run()");
        assertThat(script.header("Content-Type")).startsWith("text/javascript");
        assertThat(http.get("/files/my%20app.js", "If-None-Match: " + script.header("ETag"))
                        .status())
                .isEqualTo(304);
        assertThat(http.get("/files/large.bin").response().body()).isEqualTo(large);
        assertThat(http.get("/").text()).contains("from the class path");
        assertThat(http.get("/docs?a=1").header("Location")).isEqualTo("/docs/?a=1");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/../secret",
                "/%2e%2e/secret",
                "/..%2fsecret",
                "/..%5csecret",
                "/link",
                "/.hidden",
                "/a%00",
                "/../logback-test.xml"
            })
    void filesCannotEscapeTheirFolder(String path) throws IOException {
        Path secret = Files.writeString(folder.resolve("secret"), "secret");
        Path served = Files.createDirectory(folder.resolve("served"));
        Files.createSymbolicLink(served.resolve("link"), secret);
        Files.writeString(served.resolve(".hidden"), "secret");
        server.start(app -> app.staticFiles("/", served).staticResources("/", "site"));

        assertThat(raw("GET " + path + " HTTP/1.0\r\n\r\n")).startsWith("HTTP/1.1 404");
    }

    @Test
    void byDefaultOnlyTheOwnOriginAndClientsWithoutOneGetIn() {
        server.startRoot(root -> {});
        Http http = server.http();

        assertThat(http.get(POLLING).status()).isEqualTo(200);
        assertThat(http.get(POLLING, "Origin: http://127.0.0.1:" + server.port())
                        .status())
                .isEqualTo(200);
        assertThat(http.get(POLLING, "Origin: http://127.0.0.1:1").status()).isEqualTo(403);
        assertThat(http.get(POLLING, "Origin: http://127.0.0.1:1").status()).isEqualTo(403);
        assertThat(http.get(POLLING, "Origin: null").status()).isEqualTo(403);
        assertThat(server.log.matching("app.allowOrigins(\"http://127.0.0.1:1\")"))
                .hasSize(1);
    }

    /** F8. */
    @Test
    void aPreflightEchoesOneAllowedOriginAndAThirdIsRefused() {
        server.start(
                app -> app.allowOrigins("https://a.test", "https://B.test:443").namespace("/", root -> {}));

        Http.Reply preflight = preflight("https://b.test");

        assertThat(preflight.status()).isEqualTo(204);
        assertThat(preflight.header("Access-Control-Allow-Origin")).isEqualTo("https://b.test");
        assertThat(preflight.header("Access-Control-Allow-Credentials")).isEqualTo("true");
        assertThat(preflight.header("Access-Control-Allow-Headers")).isEqualTo("x-custom");
        assertThat(preflight.header("Access-Control-Allow-Methods")).isEqualTo("POST");
        assertThat(preflight.header("Vary")).isEqualTo("Origin");
        assertThat(server.http().get(POLLING, "Origin: https://a.test").header("Access-Control-Allow-Origin"))
                .isEqualTo("https://a.test");
        assertThat(preflight("https://c.test").status()).isEqualTo(403);
        assertThat(preflight("https://c.test").header("Access-Control-Allow-Origin"))
                .isNull();
        assertThat(server.socket(SocketIoClient.TARGET, "Origin: https://a.test")
                        .response())
                .startsWith("HTTP/1.1 101");
        assertThat(server.socket(SocketIoClient.TARGET, "Origin: https://c.test")
                        .response())
                .startsWith("HTTP/1.1 403");
    }

    @Test
    void theWildcardGivesNoCredentials() {
        server.start(app -> app.allowOrigins("*"));

        assertThat(preflight("https://c.test").header("Access-Control-Allow-Origin"))
                .isEqualTo("*");
        assertThat(preflight("https://c.test").header("Access-Control-Allow-Credentials"))
                .isNull();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void servesTlsFromPemFilesOrAContext(boolean fromPem) throws Exception {
        TestCertificate certificate = TestCertificate.create(folder);
        SSLContext context = certificate.context();
        server.start(app -> (fromPem ? app.tls(certificate.chain(), certificate.key()) : app.tls(context))
                .namespace("/", root -> root.reply("echo", String.class, (call, text) -> text)));
        RawSocket socket = server.closeLater(RawSocket.over(
                context.getSocketFactory().createSocket(InetAddress.getLoopbackAddress(), server.port())));
        SocketIoClient client = new SocketIoClient(socket.upgrade(SocketIoClient.TARGET)).join("/", "");
        String text = "'" + "x".repeat(300_000) + "'";

        assertThat(client.call("'echo'," + text)).isEqualTo(text);
        assertThat(client.send("9").next()).startsWith("close 1002");
    }

    private Http.Reply preflight(String origin) {
        return server.http()
                .send(
                        "OPTIONS",
                        POLLING,
                        "",
                        "Origin: " + origin,
                        "Access-Control-Request-Method: POST",
                        "Access-Control-Request-Headers: x-custom");
    }

    private String raw(String request) {
        return server.closeLater(RawSocket.plain(server.port()))
                .write(request.getBytes(UTF_8))
                .readToEnd();
    }
}
