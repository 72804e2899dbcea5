package dev.patchbay.spring;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.Namespace;
import dev.patchbay.Patchbay;
import dev.patchbay.support.Http;
import dev.patchbay.support.RawSocket;
import dev.patchbay.support.Wait;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.coyote.http2.Http2Protocol;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.springframework.boot.tomcat.servlet.TomcatServletWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;

@Timeout(60)
class Http2Test {
    /** Tomcat waits longer for a write here than these tests wait for anything. */
    static class PatientHttp2 {
        @Bean
        WebServerFactoryCustomizer<TomcatServletWebServerFactory> http2() {
            Http2Protocol protocol = new Http2Protocol();
            protocol.setWriteTimeout(45_000);
            return factory -> factory.addConnectorCustomizers(connector -> connector.addUpgradeProtocol(protocol));
        }
    }

    private ConfigurableApplicationContext app;

    @BeforeEach
    void start() {
        app = Apps.bare(config -> config.namespace("/", root -> {})
                        .get("/small", request -> "small")
                        .get("/large", request -> new byte[30_000_000]))
                .sources(PatientHttp2.class)
                .run("--patchbay.event-loops=1", "--patchbay.shutdown-timeout=1s");
    }

    @AfterEach
    void stop() {
        app.close();
    }

    @Test
    void responsesAndEventsArriveWhole() throws Exception {
        HttpClient client = HttpClient.newHttpClient();
        assertThat(client.send(get("/small"), BodyHandlers.ofString()).body()).isEqualTo("small");
        assertThat(client.send(get("/large"), BodyHandlers.ofByteArray()).body().length)
                .isEqualTo(30_000_000);
        HttpResponse<Stream<String>> stream = client.send(get("/events"), BodyHandlers.ofLines());
        Namespace root = app.getBean(Patchbay.class).namespace("/");

        try (Stream<String> lines = stream.body()) {
            Iterator<String> data =
                    lines.filter(line -> line.startsWith("data:")).iterator();
            for (int number = 0; number < 200; number++) {
                Wait.result(root.emit("news", number));
                assertThat(data.next()).isEqualTo("data: " + number);
            }
        }
        assertThat(stream.version()).isEqualTo(HttpClient.Version.HTTP_2);
    }

    @Test
    void aReaderWithAFullSocketHoldsUpNeitherOthersNorTheShutdown() {
        try (RawSocket stalled = RawSocket.plain(Apps.port(app))) {
            stalled.write("PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n".getBytes(US_ASCII));
            // SETTINGS and WINDOW_UPDATE open the windows wide, and HEADERS asks for http://h/large.
            stalled.write(HexFormat.of().parseHex("000006040000000000" + "000440000000"));
            stalled.write(HexFormat.of().parseHex("000004080000000000" + "40000000"));
            stalled.write(HexFormat.of().parseHex("00000d010500000001" + "8286" + "04062f6c61726765" + "010168"));
            assertThat(stalled.read(100_000).length).isEqualTo(100_000);

            for (int request = 0; request < 50; request++) {
                assertThat(new Http(Apps.port(app)).get("/small").text()).isEqualTo("small");
            }
            Wait.result(CompletableFuture.runAsync(app.getBean(Patchbay.class)::close));
        }
    }

    private HttpRequest get(String path) {
        return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + Apps.port(app) + path))
                .build();
    }
}
