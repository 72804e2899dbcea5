package dev.patchbay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.PlainJWT;
import com.nimbusds.jwt.SignedJWT;
import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class JwtTest {
    private static final byte[] SECRET = "a secret of thirty-two bytes, ok".getBytes(UTF_8);

    @RegisterExtension
    final TestServer server = new TestServer();

    private final BlockingQueue<DisconnectReason> reasons = new LinkedBlockingQueue<>();

    @Test
    void onlyAWellSignedCurrentTokenForThisAudienceGetsIn() throws JOSEException {
        start(Jwt.withSecret(SECRET).issuer("us").audience("chat"));
        JWTClaimsSet.Builder good = claims("ann", 600).issuer("us").audience("chat");
        String signed = sign(good);

        assertThat(server.connectAs(signed).call("'me'")).isEqualTo("'ann us'");
        assertThat(refusalOf(signed.substring(0, signed.length() - 4) + "AAAA")).contains("signature is wrong");
        assertThat(refusalOf(new PlainJWT(good.build()).serialize())).contains("signature is wrong");
        assertThat(refusalOf("nonsense")).contains("malformed");
        assertThat(refusalOf(sign(claims("ann", -5).issuer("us").audience("chat"))))
                .contains("expired");
        assertThat(refusalOf(sign(claims("ann", 600).issuer("them").audience("chat"))))
                .contains("iss");
        assertThat(refusalOf(sign(claims("ann", 600).issuer("us")))).contains("aud");
        assertThat(refusalOf(sign(good.expirationTime(null)))).contains("exp");
        assertThatThrownBy(() -> Jwt.withSecret(new byte[31])).hasMessageContaining("32 bytes");
    }

    @Test
    void keysComeFromAJwksUrl() throws JOSEException {
        ECKey key = new ECKeyGenerator(Curve.P_256).keyID("k1").generate();
        Patchbay provider = server.start(app -> app.get("/jwks", request -> new JWKSet(key).toJSONObject()));
        start(Jwt.withKeysAt(URI.create("http://127.0.0.1:" + provider.port() + "/jwks"))
                .rolesClaim("realm.roles"));
        SignedJWT token = new SignedJWT(
                new JWSHeader.Builder(JWSAlgorithm.ES256).keyID("k1").build(),
                claims("ann", 600)
                        .claim("realm", Map.of("roles", List.of("staff")))
                        .build());
        token.sign(new ECDSASigner(key));

        assertThat(server.connectAs(token.serialize()).call("'staff only'")).isEmpty();
        assertThat(refusalOf(sign(claims("ann", 600)))).contains("signature is wrong");
    }

    @Test
    void rolesGuardHandlersAndTopics() throws JOSEException {
        start(Jwt.withSecret(SECRET));
        SocketIoClient guest = server.connectAs(sign(claims("bob", 600)));
        SocketIoClient staff = server.connectAs(sign(claims("ann", 600).claim("roles", "user staff")));

        assertThat(guest.call("'staff only'")).contains("needs one of the roles [owner, staff]", "403");
        assertThat(guest.call("'wsem:register','staff'")).contains("403");
        assertThat(staff.call("'staff only'")).isEmpty();
        assertThat(staff.call("'wsem:register','staff'")).isEqualTo("true");
    }

    @Test
    void expiryEndsAnOpenConnectionUnlessItsTokenIsRefreshed() throws JOSEException {
        start(Jwt.withSecret(SECRET));
        SocketIoClient lapsing = server.connectAs(sign(claims("ann", 600)));
        SocketIoClient refreshing = server.connectAs(sign(claims("bob", 600)));

        assertThat(lapsing.call("'patchbay:refresh','" + sign(claims("bob", 9000)) + "'"))
                .contains("another user");
        assertThat(refreshing.call("'patchbay:refresh','" + sign(claims("bob", 9000)) + "'"))
                .isEqualTo("true");
        server.advance(Duration.ofMinutes(10));

        assertThat(lapsing.next()).contains("applicationError", "the token has expired");
        assertThat(lapsing.next()).startsWith("close 1008");
        assertThat(Wait.next(reasons)).isEqualTo(DisconnectReason.TOKEN_EXPIRED);
        refreshing.assertSilence();
    }

    @Test
    void aRoleThatIsLostEndsItsTopicsOnRefreshAndOnResume() throws JOSEException {
        Patchbay patchbay = start(Jwt.withSecret(SECRET));
        String withRole = sign(claims("ann", 600).claim("roles", List.of("staff")));
        String without = sign(claims("ann", 600));
        SocketIoClient refreshing = server.connectAs(withRole);
        SocketIoClient resuming = server.connectAs(withRole);
        refreshing.call("'wsem:register','staff'");
        resuming.call("'wsem:register','staff'");

        assertThat(refreshing.emit("'patchbay:refresh','" + without + "'").next())
                .contains("may no longer subscribe to `staff`");
        SocketIoClient resumed =
                server.engine().join("/", "{'token':'" + without + "','pid':'" + resuming.welcome("pid") + "'}");

        assertThat(resumed.id()).isNotEqualTo(resuming.id());
        assertThat(Wait.result(patchbay.namespace("/").hasSubscribers("staff"))).isFalse();
    }

    private Patchbay start(Jwt jwt) {
        return server.start(app -> app.heartbeat(Duration.ofDays(1), Duration.ofDays(1))
                .namespace("/", root -> {
                    root.authenticate(jwt)
                            .recovery(Duration.ofMinutes(1))
                            .topic("staff", NamespaceConfig.TopicRule.roles("staff"));
                    root.reply(
                            "me",
                            call -> call.client().user().id() + " "
                                    + ((Jwt.Subject) call.client().user())
                                            .claims()
                                            .get("iss"));
                    root.on("staff only", call -> {}).roles("staff", "owner");
                    root.onDisconnect((client, reason) -> reasons.add(reason));
                }));
    }

    private String refusalOf(String token) {
        String answer = server.engine().send("40{'token':'" + token + "'}").next();
        assertThat(answer).startsWith("44");
        return answer;
    }

    private static JWTClaimsSet.Builder claims(String subject, int seconds) {
        return new JWTClaimsSet.Builder()
                .subject(subject)
                .expirationTime(java.util.Date.from(Instant.now().plusSeconds(seconds)));
    }

    private static String sign(JWTClaimsSet.Builder claims) throws JOSEException {
        SignedJWT token = new SignedJWT(new JWSHeader(JWSAlgorithm.HS256), claims.build());
        token.sign(new MACSigner(SECRET));
        return token.serialize();
    }
}
