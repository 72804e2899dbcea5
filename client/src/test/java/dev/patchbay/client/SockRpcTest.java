package dev.patchbay.client;

import static dev.patchbay.client.support.Wait.failure;
import static dev.patchbay.client.support.Wait.result;
import static dev.patchbay.client.support.Wait.untilEqual;
import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.Patchbay;
import dev.patchbay.client.support.Inbox;
import dev.patchbay.client.support.Rig;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SockRpcTest {
    @RegisterExtension
    final Rig rig = new Rig();

    @Test
    void aSessionStartsSurvivesADropAndEnds() {
        AtomicReference<String> login = new AtomicReference<>("ada");
        Connection connection = rig.connect(Dialect.SOCK_RPC, "/", config -> config.token(login::get));
        result(connection.subscribe("todo").ready());

        connection.sockRpc().startSession();
        assertThat(whoami(connection)).isEqualTo("ada");
        login.set(null);
        rig.goOffline(connection);
        rig.goOnline(connection);
        assertThat(whoami(connection)).isEqualTo("ada");
        result(connection.sockRpc().endSession());

        assertThat(whoami(connection)).isEmpty();
        untilEqual(() -> rig.rooms("/"), List.of(Set.of("todo")));
        assertThat(failure(connection.sockRpc().startSession()).code()).isEqualTo(401);
        assertThat(whoami(connection)).isEmpty();
    }

    @Test
    void aSessionCanComeBeforeEverythingElse() {

        Connection member = rig.connect(
                Dialect.SOCK_RPC, "/members", config -> config.startSession().token(() -> "ada"));
        Connection stranger = rig.prepare(Dialect.SOCK_RPC, "/members", ConnectionConfig::startSession);

        assertThat(whoami(member)).isEqualTo("ada");
        assertThat(failure(stranger.connect()).code()).isEqualTo(401);
        assertThat(failure(rig.prepare(Dialect.SOCK_RPC, "/members", config -> {})
                                .connect())
                        .code())
                .isEqualTo(403);
    }

    @Test
    void aSessionThatTheServerHasForgottenIsStartedAnew() {
        AtomicReference<String> login = new AtomicReference<>("ada");
        Connection connection = rig.connect(
                Dialect.SOCK_RPC, "/", config -> config.startSession().token(login::get));

        rig.goOffline(connection);
        rig.restart();
        login.set("grace");
        rig.goOnline(connection);

        assertThat(whoami(connection)).isEqualTo("grace");
    }

    @Test
    void theLossOfASessionThatWasStartedByHandIsReported() {
        Connection connection = rig.connect(Dialect.SOCK_RPC, "/", config -> config.token(() -> "ada"));
        result(connection.sockRpc().startSession());
        Inbox<Integer> codes = new Inbox<>();
        connection.onError(error -> codes.accept(error.code()));

        rig.goOffline(connection);
        rig.restart();
        rig.goOnline(connection);

        codes.expectAmongOthers(401);
        assertThat(whoami(connection)).isEmpty();
    }

    @Test
    void httpMessagesReachRoutesAndUpstreams() {
        Patchbay billing = rig.closeLater(Patchbay.create(
                        app -> app.port(0).eventLoops(1).get("/api/due", request -> Map.of("cents", 5)))
                .start());
        URI base = URI.create("http://127.0.0.1:" + billing.port() + "/api");
        rig.start(app -> app.sockRpc(sockRpc -> sockRpc.upstream("billing", base)));
        SockRpc sockRpc = rig.connect(Dialect.SOCK_RPC).sockRpc();

        SockRpc.HttpReply created = result(sockRpc.http("POST", "/notes?page=2", Map.of("X-Tag", "red"), List.of(1)));
        SockRpc.HttpReply due = result(sockRpc.module("billing").http("GET", "/due", Map.of(), null));

        assertThat(created.status()).isEqualTo(201);
        assertThat(created.headers().get("x-SEEN")).isEqualTo("red 2");
        assertThat(created.body().json()).isEqualTo("[1]");
        assertThat(due.body().json()).isEqualTo("{\"cents\":5}");
        assertThat(failure(sockRpc.http("GET", "/nowhere", Map.of(), null)).code())
                .isEqualTo(404);
    }

    @Test
    void aCallCanNameAModule() {
        Call call = rig.connect(Dialect.SOCK_RPC).prepare("where").module("durable");

        assertThat(result(call.send(String.class))).isEqualTo("/durable");
    }

    @Test
    void byteStreamsFarOverEveryLimitFlowBothWays() {
        byte[] data = new byte[5_000_000];
        new Random(1).nextBytes(data);
        ByteArrayOutputStream copy = new ByteArrayOutputStream();
        Connection connection = rig.connect(Dialect.SOCK_RPC, "/", config -> config.bufferBytes(300_000));

        Call call = connection
                .prepare("copy")
                .upload(new ByteArrayInputStream(data))
                .download(copy);

        assertThat(result(call.send(Integer.class))).isEqualTo(data.length);
        assertThat(Arrays.mismatch(copy.toByteArray(), data)).isEqualTo(-1);
    }

    @Test
    void aBrokenStreamFailsTheCallAndCancelsTheTask() {
        InputStream broken = new InputStream() {
            @Override
            public int read() throws IOException {
                rig.app.log.expect("started");
                throw new IOException("bad disk");
            }

            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
                return read();
            }
        };
        Call call = rig.connect(Dialect.SOCK_RPC).prepare("hang").upload(broken);

        assertThat(failure(call.send(Void.class))).hasRootCauseMessage("bad disk");
        rig.app.log.expect("started", "cancelled");
    }

    private static String whoami(Connection connection) {
        return result(connection.call("whoami", String.class));
    }
}
