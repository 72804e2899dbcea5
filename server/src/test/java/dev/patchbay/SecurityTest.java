package dev.patchbay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.patchbay.support.JsonSocket;
import dev.patchbay.support.Quotes;
import dev.patchbay.support.RawSocket;
import dev.patchbay.support.SampleHandlers;
import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.Inflater;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.DefaultTyping;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.jsontype.BasicPolymorphicTypeValidator;

class SecurityTest {
    @JsonTypeInfo(use = JsonTypeInfo.Id.CLASS)
    interface Chosen {}

    record NamesAClass(@Nullable Class<?> type) {}

    @RegisterExtension
    final TestServer server = new TestServer();

    @Test
    void rateLimitsRefuseBeyondTheirAllowanceWhichThenReturns() {
        server.startRoot(root -> {
            root.rateLimit(4, Duration.ofSeconds(4));
            root.on("say", call -> {}).rateLimit(2, Duration.ofSeconds(2));
            root.on("other", call -> {});
        });
        SocketIoClient client = server.connect();

        assertThat(List.of(client.call("'say'"), client.call("'say'"))).containsOnly("");
        assertThat(client.call("'say'")).contains("the rateLimit of `say` is 2 in 2000 ms", "429");
        assertThat(client.call("'other'")).isEmpty();
        assertThat(client.call("'other'")).contains("the rateLimit of / is 4 in 4000 ms");
        assertThat(server.connect().call("'say'")).as("a neighbour").isEmpty();

        server.advance(Duration.ofSeconds(1));
        assertThat(client.call("'say'")).isEmpty();
        assertThat(client.call("'say'")).contains("429");
    }

    @Test
    void postsShareOneAllowance() {
        server.startRoot(root -> root.on("say", call -> {}).rateLimit(1, Duration.ofMinutes(1)));
        String call = "{'jsonrpc':'2.0','id':1,'method':'say'}";

        assertThat(server.http().post("/rpc", call).text()).contains("result");
        assertThat(server.http().post("/rpc", call).text()).contains("429");
    }

    @ParameterizedTest
    @CsvSource({
        "127.0.0.0/8, '198.51.100.1, 203.0.113.7, 127.0.0.9', 203.0.113.7",
        "127.0.0.1,   '203.0.113.7:4711',                     203.0.113.7",
        "127.0.0.1,   '[2001:db8::1]:80',                     2001:db8:0:0:0:0:0:1",
        "127.0.0.1,   '203.0.113.7, not-an-address',          127.0.0.1",
        "10.0.0.0/8,  '203.0.113.7',                          127.0.0.1"
    })
    void forwardedHeadersCountOnlyFromTrustedProxies(String trusted, String forwardedFor, String expected) {
        server.start(app -> app.trustProxies(trusted)
                .get("/ip", request -> request.remoteAddress().getHostAddress()));

        assertThat(server.http().get("/ip", "X-Forwarded-For: " + forwardedFor).text())
                .isEqualTo(expected);
        assertThat(server.http()
                        .get("/ip", "Origin: https://app.test", "X-Forwarded-Host: app.test")
                        .status())
                .isEqualTo(trusted.startsWith("127") ? 200 : 403);
    }

    @Test
    void connectionsPerAddressAreBoundedOnRequest() {
        server.start(app -> app.trustProxies("127.0.0.1")
                .limits(limits -> limits.connectionsPerAddress(1))
                .namespace("/", root -> {}));
        RawSocket first = server.socket("/ws", "X-Forwarded-For: 203.0.113.7");
        new JsonSocket(first).ask("{}");

        assertThat(server.http()
                        .get("/socket.io/?EIO=4&transport=polling", "X-Forwarded-For: 203.0.113.7")
                        .summary())
                .contains("429", "limits.connectionsPerAddress is 1");
        assertThat(server.socket("/ws", "X-Forwarded-For: 203.0.113.8").response())
                .startsWith("HTTP/1.1 101");
        first.close();
        Wait.until(
                () -> server.socket("/ws", "X-Forwarded-For: 203.0.113.7").response(),
                response -> response.startsWith("HTTP/1.1 101"));
    }

    @Test
    void aUserIsDisconnectedFromEveryNamespaceAndSession() {
        Patchbay patchbay = server.start(app -> app.sockRpc(sockRpc -> sockRpc.tickets(request -> User.of("ann")))
                .namespace("/", root -> {})
                .namespace(
                        "/team/{id}",
                        team -> team.authenticate(handshake -> User.of(handshake.token()))
                                .recovery(Duration.ofMinutes(1))));
        SocketIoClient present = server.engine().join("/team/1", "{'token':'ann'}");
        SocketIoClient other = server.engine().join("/team/1", "{'token':'bob'}");
        SocketIoClient away = server.engine().join("/team/2", "{'token':'ann'}");
        JsonSocket sockRpc = server.sockRpc("");
        String ticket =
                Quotes.fromJson(server.http().post("/_auth/_jwtAuth", "{}").text());
        String key = JsonSocket.field(sockRpc.ask("{'messageType':1,'id':'s','payload':" + ticket + "}"), "seshKey");
        away.socket.reset();
        Wait.untilEqual(() -> patchbay.namespace("/team/2").clients().join().clients(), List.of());

        Wait.result(patchbay.disconnectUser("ann"));

        assertThat(present.next()).isEqualTo("41/team/1,");
        assertThat(sockRpc.next()).startsWith("close 4000");
        assertThat(server.sockRpc("").ask("{'messageType':32,'id':'a','cmd':'x','seshKey':'" + key + "'}"))
                .contains("'statusCode':401");
        assertThat(server.engine()
                        .join("/team/2", "{'token':'ann','pid':'" + away.welcome("pid") + "'}")
                        .id())
                .isNotEqualTo(away.id());
        other.assertSilence();
    }

    @Test
    void noPayloadChoosesAClass() {
        JsonMapper careless = JsonMapper.builder()
                .activateDefaultTyping(
                        BasicPolymorphicTypeValidator.builder()
                                .allowIfBaseType(Object.class)
                                .build(),
                        DefaultTyping.JAVA_LANG_OBJECT)
                .build();
        server.start(app -> app.json(careless).namespace("/", root -> {
            root.reply("any", Object.class, (call, value) -> value.getClass().getSimpleName());
            root.on("names", NamesAClass.class, (call, value) -> {});
        }));

        assertThat(server.connect().call("'any',['java.util.TreeMap',{}]")).isEqualTo("'ArrayList'");
        assertThat(server.connect().call("'names',{'type':'java.lang.Runtime'}"))
                .contains("500");
        server.log.expect("may not name a Java class");
        assertThatThrownBy(() -> server.startRoot(root -> root.on("draw", Chosen.class, (call, value) -> {})))
                .hasMessageContaining("cannot be bound");
    }

    @Test
    void neitherATokenNorAForgedLineReachesTheLog() {
        server.startRoot(root -> {
            root.authenticate(handshake -> {
                if (handshake.token().startsWith("bad")) {
                    throw new IOException(
                            "lookup failed", new IllegalStateException("no such token: " + handshake.token()));
                }
                return User.of("ann");
            });
            root.on("fail", String.class, (call, text) -> {
                throw new IllegalStateException(text);
            });
        });

        server.engine().send("40{'token':'bad-4711'}").next();
        server.connectAs("good").call("'patchbay:refresh','bad-4712'");
        server.connectAs("good").call("'fail','x\\nERROR forged\\u001b[2J'");

        assertThat(server.log.expect("the admission to /")).contains("no such token: [token]", "SecurityTest");
        assertThat(server.log.expect("patchbay:refresh")).contains("no such token: [token]");
        assertThat(server.log.expect("the handler for 'fail'")).contains("x\n\t| ERROR forged?[2J");
        assertThat(server.log.matching("471")).isEmpty();
    }

    @Test
    void compressionIsOptInAndTheLimitHoldsAfterIt() throws Exception {
        String offer = "Sec-WebSocket-Extensions: permessage-deflate; client_max_window_bits";
        server.start(SampleHandlers::declare);
        assertThat(server.socket("/ws", offer).response()).doesNotContain("permessage-deflate");
        server.start(app -> SampleHandlers.declare(app).compress());
        RawSocket socket = server.socket("/ws", offer);
        String message = "{\"identifier\":\"echo\",\"arguments\":\"" + "x".repeat(200_000) + "\"}";

        byte[] answer = socket.sendFrame(0xc1, deflate(message)).nextFrame().payload();

        Inflater inflater = new Inflater(true);
        inflater.setInput(ByteBuffer.allocate(answer.length + 4)
                .put(answer)
                .putInt(0xffff)
                .array());
        byte[] plain = new byte[300_000];
        assertThat(new String(plain, 0, inflater.inflate(plain), UTF_8))
                .isEqualTo(message.replace("arguments", "data"));
        assertThat(answer.length).isLessThan(2_000);
        assertThat(socket.sendFrame(0xc1, deflate("x".repeat(1_000_001))).next())
                .contains("close 1009", "limits.messageBytes");
    }

    private static byte[] deflate(String text) {
        Deflater deflater = new Deflater(Deflater.BEST_COMPRESSION, true);
        deflater.setInput(text.getBytes(UTF_8));
        byte[] out = new byte[10_000];
        return Arrays.copyOf(out, deflater.deflate(out, 0, out.length, Deflater.SYNC_FLUSH) - 4);
    }
}
