package dev.patchbay.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchbay.Limits;
import dev.patchbay.Patchbay;
import dev.patchbay.internal.config.AppSettings;
import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.wire.Frame;
import dev.patchbay.support.Http;
import dev.patchbay.support.RawSocket;
import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.TestCertificate;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.ConfigurableApplicationContext;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class SettingsTest {
    private static final PatchbayCustomizer ECHO =
            app -> app.namespace("/", root -> root.reply("echo", String.class, (call, text) -> text));

    @Test
    void aPortOfItsOwnTakesPatchbayOffTheApplications() {
        try (ConfigurableApplicationContext app = Apps.bare(ECHO).run("--patchbay.port=0");
                SocketIoClient client = SocketIoClient.open(Apps.port(app)).join("/", "")) {
            Http tomcat = new Http(app.getEnvironment().getRequiredProperty("local.server.port", int.class));

            assertThat(client.call("'echo','hi'")).isEqualTo("'hi'");
            assertThat(tomcat.get("/socket.io/?EIO=4&transport=polling").status())
                    .isEqualTo(404);
        }
    }

    @Test
    void theApplicationsTlsCarriesWebSockets(@TempDir Path folder) throws Exception {
        TestCertificate certificate = TestCertificate.create(folder);
        String large = "'" + "x".repeat(900_000) + "'";

        try (ConfigurableApplicationContext app = Apps.bare(ECHO)
                        .run(
                                "--server.ssl.certificate="
                                        + certificate.chain().toUri(),
                                "--server.ssl.certificate-private-key="
                                        + certificate.key().toUri());
                RawSocket socket = RawSocket.over(
                        certificate.context().getSocketFactory().createSocket("127.0.0.1", Apps.port(app)))) {
            SocketIoClient client = new SocketIoClient(socket.upgrade(SocketIoClient.TARGET)).join("/", "");

            assertThat(client.call("'echo'," + large)).isEqualTo(large);
        }
    }

    @Test
    void theApplicationsOwnPagesAreKnownOverHttp2AndBehindAProxy() throws Exception {
        String call = "{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"echo\",\"params\":[\"hi\"]}";
        try (ConfigurableApplicationContext app =
                Apps.bare(ECHO).run("--server.http2.enabled=true", "--server.forward-headers-strategy=native")) {
            String origin = "http://127.0.0.1:" + Apps.port(app);
            HttpClient client = HttpClient.newHttpClient();
            // The first request moves the connection to HTTP/2.
            client.send(HttpRequest.newBuilder(URI.create(origin)).build(), BodyHandlers.discarding());

            HttpResponse<String> direct = client.send(
                    HttpRequest.newBuilder(URI.create(origin + "/rpc"))
                            .header("Origin", origin)
                            .POST(BodyPublishers.ofString(call))
                            .build(),
                    BodyHandlers.ofString());
            Http.Reply proxied = new Http(Apps.port(app))
                    .post(
                            "/rpc",
                            call,
                            "Origin: https://shop.example",
                            "X-Forwarded-Host: shop.example",
                            "X-Forwarded-Proto: https");

            assertThat(direct.version()).isEqualTo(HttpClient.Version.HTTP_2);
            assertThat(List.of(direct.body(), proxied.text())).allMatch(body -> body.contains("\"result\":\"hi\""));
        }
    }

    @Test
    void settingsReachTheServer() {
        String[] settings = {
            "--patchbay.socket-io.path=/live/",
            "--patchbay.trust-proxies=127.0.0.1",
            "--patchbay.sse.enabled=false",
            "--patchbay.heartbeat.interval=7s",
            "--patchbay.allow-origins=https://a.example,https://b.example"
        };
        try (ConfigurableApplicationContext app = Apps.bare(config ->
                        config.get("/from", request -> request.remoteAddress().getHostAddress()))
                .run(settings)) {
            Http http = new Http(Apps.port(app));
            Http.Reply handshake = http.get("/live/?EIO=4&transport=polling", "Origin: https://b.example");

            assertThat(handshake.summary()).contains("'pingInterval':7000", "'pingTimeout':20000");
            assertThat(handshake.header("Access-Control-Allow-Origin")).isEqualTo("https://b.example");
            assertThat(http.get("/from", "X-Forwarded-For: 192.0.2.7").text()).isEqualTo("192.0.2.7");
            assertThat(http.get("/events").status()).isEqualTo(404);
        }
    }

    @Test
    void compressionWorksBothWaysOnTheApplicationsPort() throws DataFormatException {
        String call = "{\"identifier\":\"echo\",\"arguments\":\"" + "la".repeat(5000) + "\"}";
        Frame packed = Frame.text(call).deflated();

        try (ConfigurableApplicationContext app = Apps.bare(ECHO).run("--patchbay.compress=true");
                RawSocket socket =
                        RawSocket.open(Apps.port(app), "/ws", "Sec-WebSocket-Extensions: permessage-deflate")) {
            socket.sendFrame(0xc1, Arrays.copyOfRange(packed.bytes(), packed.payloadStart(), packed.end()));

            assertThat(socket.response()).contains("permessage-deflate");
            assertThat(inflate(socket.nextFrame().payload())).contains("la".repeat(5000));
        }
    }

    @Test
    void everyLimitHasASettingThatReachesIt() {
        List<String> names =
                Stream.of(Limits.class.getMethods()).map(Method::getName).toList();
        String[] settings = names.stream()
                .map(name -> "--patchbay.limits." + name + "=" + (300 + names.indexOf(name)))
                .toArray(String[]::new);
        AtomicReference<AppSettings> applied = new AtomicReference<>();

        Apps.bare(app -> applied.set((AppSettings) app))
                .web(WebApplicationType.NONE)
                .run(settings)
                .close();

        assertThat(names).isNotEmpty().allSatisfy(name -> {
            String constant =
                    name.replace("Timeout", "Millis").replaceAll("[A-Z]", "_$0").toUpperCase(Locale.ROOT);
            assertThat(applied.get().limits().get(Limit.valueOf(constant))).isEqualTo(300 + names.indexOf(name));
        });
    }

    @Test
    void mistakesStopTheStartAndAreNamed() {
        assertThatThrownBy(() -> Apps.withoutTomcat().run("--patchbay.limits.mesage-bytes=1"))
                .hasStackTraceContaining("patchbay.limits.mesage-bytes");
        assertThatThrownBy(() -> Apps.withoutTomcat().run("--patchbay.limits.message-bytes=5GB"))
                .hasStackTraceContaining("must be less than 2GB");
        assertThatThrownBy(() ->
                        Apps.bare(app -> app.staticFiles("/", Path.of("src"))).run())
                .hasStackTraceContaining("static files are Spring's to serve");
        assertThatThrownBy(() ->
                        Apps.bare(app -> app.tls(Path.of("a"), Path.of("b"))).run())
                .hasStackTraceContaining("use server.ssl");
    }

    @Test
    void patchbayCanBeSwitchedOff() {
        try (ConfigurableApplicationContext app = Apps.withoutTomcat().run("--patchbay.enabled=false")) {
            assertThat(app.getBeansOfType(Patchbay.class)).isEmpty();
        }
    }

    @Test
    void theMetadataDescribesEverySetting() throws IOException {
        JsonNode metadata = new JsonMapper()
                .readTree(Files.readString(Path.of("target/classes/META-INF/spring-configuration-metadata.json")));

        assertThat(metadata.get("properties").values())
                .allSatisfy(property -> assertThat(property.has("description"))
                        .as(property.toString())
                        .isTrue())
                .extracting(property -> property.get("name").asString())
                .contains(
                        "patchbay.port", "patchbay.limits.message-bytes", "patchbay.sse.path", "patchbay.redis.prefix");
    }

    private static String inflate(byte[] payload) throws DataFormatException {
        Inflater inflater = new Inflater(true);
        inflater.setInput(payload);
        byte[] text = new byte[20_000];
        return new String(text, 0, inflater.inflate(text), UTF_8);
    }
}
