package dev.patchbay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchbay.support.Http;
import dev.patchbay.support.JsonSocket;
import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.slf4j.MDC;

class OperationTest {
    @RegisterExtension
    final TestServer server = new TestServer();

    @Test
    void metersCountWithTagsThatNoClientChooses() {
        SimpleMeterRegistry registry = new SimpleMeterRegistry();
        Patchbay patchbay = server.start(app -> app.metrics(registry)
                .prometheus("/metrics")
                .limits(limits -> limits.messageBytes(100))
                .namespace(
                        "/team/{id}",
                        team -> team.otherwise(call -> call.namespace().emit("told"))));
        SocketIoClient client = server.engine().join("/team/chosen-by-client", "");
        client.begin("'event-chosen-by-client'");
        assertThat(List.of(client.next(), client.next())).hasSize(2);
        server.engine().send("x".repeat(101)).next();

        String scraped = Wait.until(
                () -> server.http().get("/metrics").text(),
                text -> text.contains("patchbay_connections{dialect=\"socket.io\"} 1.0"));

        assertThat(scraped)
                .contains("patchbay_clients{namespace=\"/team/{id}\"} 1.0")
                .contains(
                        "patchbay_calls_seconds_count{handler=\"otherwise\",namespace=\"/team/{id}\",outcome=\"ok\"} 1")
                .contains("patchbay_emits_total{namespace=\"/team/{id}\"} 1.0")
                .contains("patchbay_limit_exceeded_total{limit=\"messageBytes\"} 1.0")
                .doesNotContain("chosen-by-client");
        assertThat(registry.get("patchbay.limit.exceeded")
                        .tag("limit", "messageBytes")
                        .functionCounter()
                        .count())
                .isEqualTo(1);
        patchbay.close();
        assertThat(registry.get("patchbay.disconnects")
                        .tag("reason", "server_stopping")
                        .counter()
                        .count())
                .isEqualTo(1);
        assertThat(registry.find("patchbay.connections").gauges()).isEmpty();
    }

    @Test
    void aDrainingServerIsLiveAndNotReady() {
        CountDownLatch release = new CountDownLatch(1);
        Patchbay patchbay = server.start(app -> app.health("/health")
                .shutdownTimeout(Wait.PATIENCE)
                .namespace("/", root -> root.task("hold", task -> release.await(20, TimeUnit.SECONDS))));
        Http http = server.http();
        server.connect().emit("'hold'").assertSilence();
        assertThat(http.get("/health/ready").status()).isEqualTo(200);

        new Thread(patchbay::close).start();

        Wait.untilEqual(() -> http.get("/health/ready").status(), 503);
        assertThat(http.get("/health/live").status()).isEqualTo(200);
        assertThat(http.get("/events").summary())
                .as("an EventSource is told to come back")
                .startsWith("200 retry:");
        release.countDown();
    }

    @Test
    void theLogContextNamesTheClientAndTheCall() {
        server.startRoot(root -> root.reply("context", call -> new TreeMap<>(MDC.getCopyOfContextMap()).toString()));
        SocketIoClient client = server.connect();

        assertThat(client.call("'context'"))
                .matches("'\\{patchbay.call=\\d+, patchbay.client=" + client.id()
                        + ", patchbay.event=context, patchbay.namespace=/}'");
    }

    @Test
    void anInlineHandlerThatBlocksIsNamedWithItsStack() {
        CountDownLatch release = new CountDownLatch(1);
        server.startRoot(root -> root.on("stuck", call -> release.await()).inline());
        server.connect().emit("'stuck'");

        try {
            assertThat(server.log.expect("The inline handler for 'stuck' in /"))
                    .contains("CountDownLatch.await", "OperationTest");
        } finally {
            release.countDown();
        }
    }

    @Test
    void theAdminNamespaceIsOffByDefaultAndNeedsItsPassword() {
        server.startRoot(root -> {});
        assertThat(server.engine().send("40/admin,").next()).contains("Invalid namespace");
        server.start(app -> app.adminUi("root", "long enough"));

        SocketIoClient admin = server.engine().join("/admin", "{'username':'root','password':'long enough'}");
        List<String> seen = new ArrayList<>();
        readUntil(admin, "'session'", seen);
        String session = seen.get(seen.size() - 1).replaceAll(".*'session','(.*)'.*", "$1");
        for (int attempt = 0; attempt < 10; attempt++) {
            assertThat(server.engine()
                            .send("40/admin,{'username':'root','password':'guess','sessionId':'" + "x".repeat(20)
                                    + "'}")
                            .next())
                    .contains("invalid credentials");
        }

        assertThat(server.engine()
                        .send("40/admin,{'username':'root','password':'long enough'}")
                        .next())
                .contains("too many failed logins");
        readUntil(server.engine().join("/admin", "{'sessionId':'" + session + "'}"), "supportedFeatures", seen);
        assertThatThrownBy(() -> server.start(app -> app.adminUi("root", ""))).hasMessageContaining("8 characters");
    }

    @Test
    void anAdminSeesNoCredentialsAndCanActOnClients() {
        server.start(app -> app.adminUi("root", "long enough")
                .namespace("/", root -> root.beforeConnect(client -> client.set("apiKey", "hush"))));
        JsonSocket client =
                new JsonSocket(server.socket("/ws?token=hush", "Cookie: a=hush", "Authorization: Bearer hush"));
        client.ask("{'identifier':'any'}");
        SocketIoClient admin = server.engine().join("/admin", "{'username':'root','password':'long enough'}");
        List<String> seen = new ArrayList<>();

        readUntil(admin, "'dialect':'json-events'", seen);
        client.ask("{'identifier':'patchbay:refresh','arguments':'hush'}");
        client.ask("{'identifier':'save','arguments':{'password':'hush','name':'shown'}}");
        readUntil(admin, "shown", seen);
        admin.emit("'join','/','vip',''").emit("'emit','/','vip','hello',1").emit("'_disconnect','/',false,'vip'");

        assertThat(client.next()).isEqualTo("{'identifier':'hello','data':1}");
        assertThat(client.next()).startsWith("close 4000");
        readUntil(admin, "socket_disconnected", seen);
        assertThat(seen).noneMatch(packet -> packet.contains("hush") || packet.contains("long enough"));
    }

    private static void readUntil(SocketIoClient admin, String text, List<String> seen) {
        do {
            seen.add(admin.next());
        } while (!seen.get(seen.size() - 1).contains(text));
    }
}
