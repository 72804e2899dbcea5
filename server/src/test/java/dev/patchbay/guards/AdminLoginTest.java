package dev.patchbay.guards;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.Patchbay;
import dev.patchbay.internal.Server;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class AdminLoginTest {
    @RegisterExtension
    final TestServer server = new TestServer();

    private Patchbay patchbay;
    private String session;

    @BeforeEach
    void logIn() {
        patchbay = server.start(app -> app.adminUi("root", "long enough"));
        session = sessionsGivenFor("'username':'root','password':'long enough'").get(0);
    }

    @Test
    void aWrongLoginIsRefusedBesideAValidSession() {
        assertThat(answerTo(session, ",'username':'nobody','password':'wrong'")).contains("invalid credentials");
        assertThat(answerTo(session, ",'username':'nobody'")).contains("invalid credentials");
    }

    @Test
    void theIdAloneWorksAndOnlyALoginRenewsIt() {
        String id = "'sessionId':'" + session + "'";

        assertThat(sessionsGivenFor(id)).isEmpty();
        assertThat(sessionsGivenFor(id + ",'username':'','password':''")).isEmpty();
        assertThat(sessionsGivenFor(id + ",'username':'root','password':'long enough'"))
                .hasSize(1);
    }

    @Test
    void aBanEndsTheSessionsOfThisReleaseAndOfTheFirst() {
        String old = "x".repeat(20);
        Wait.result(((Server) patchbay).hub().store().put("admin:session:" + old, Json.TRUE, Duration.ofHours(1)));
        assertThat(answerTo(old, "")).startsWith("40");

        Wait.result(patchbay.disconnectUser("patchbay:admin"));

        assertThat(answerTo(session, "")).contains("invalid credentials");
        assertThat(answerTo(old, "")).contains("invalid credentials");
    }

    private String answerTo(String id, String login) {
        return server.engine()
                .send("40/admin,{'sessionId':'" + id + "'" + login + "}")
                .next();
    }

    private List<String> sessionsGivenFor(String auth) {
        SocketIoClient admin = server.engine().join("/admin", "{" + auth + "}");
        List<String> sessions = new ArrayList<>();
        for (String packet = admin.next(); !packet.contains("supportedFeatures"); packet = admin.next()) {
            if (packet.startsWith("42/admin,['session'")) {
                sessions.add(packet.split("'", -1)[3]);
            }
        }
        return sessions;
    }
}
