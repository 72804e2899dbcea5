package dev.patchbay.internal.jwt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.KeyUse;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.patchbay.Jwt;
import dev.patchbay.NamespaceConfig;
import dev.patchbay.Response;
import dev.patchbay.Route;
import dev.patchbay.User;
import dev.patchbay.support.TestServer;
import java.net.URI;
import java.text.ParseException;
import java.time.Instant;
import java.util.Date;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tokens and key servers as real providers have them. */
class ProvidersTest {
    private static final byte[] SECRET = "a secret of thirty-two bytes, ok".getBytes(UTF_8);

    @RegisterExtension
    final TestServer server = new TestServer();

    @Test
    void keysThatTake800MillisecondsAreLoaded() throws JOSEException {
        RSAKey key = new RSAKeyGenerator(2048).keyID("one").generate();
        startWithKeys(
                request -> new CompletableFuture<>().completeOnTimeout(Tokens.setOf(key), 800, TimeUnit.MILLISECONDS));

        assertThat(status(Tokens.sign(
                        new JWSHeader.Builder(JWSAlgorithm.RS256).keyID("one"),
                        Tokens.claims(),
                        new RSASSASigner(key))))
                .isEqualTo(200);
        assertThat(status(Tokens.sign(
                        hmac().keyID("one"),
                        Tokens.claims(),
                        new MACSigner(key.toPublicKey().getEncoded()))))
                .as("the public key as a secret")
                .isEqualTo(401);
    }

    @ParameterizedTest
    @CsvSource({"500,down", "404,gone", "200,<html>", "200,{}"})
    void aKeyServerWithNoKeysToGiveIsA503(int code, String body) throws JOSEException {
        startWithKeys(request -> Response.of(code).withBody(body));

        assertThat(status(Tokens.signedBy(Tokens.key("one"), "one"))).isEqualTo(503);
        assertThat(server.log.expect("cannot be fetched")).startsWith("WARN");
    }

    @Test
    void keysThatAreUnreadableOrForSomethingElseAreSkipped() throws JOSEException, ParseException {
        ECKey good = Tokens.key("one");
        ECKey encrypting =
                new ECKey.Builder(Tokens.key("one")).keyUse(KeyUse.ENCRYPTION).build();
        ECKey otherAlgorithm = new ECKey.Builder(Tokens.key("one"))
                .algorithm(JWSAlgorithm.ES384)
                .build();
        KeySet keys = KeySet.parse(Tokens.setOf(encrypting, otherAlgorithm, good)
                .replace("[", "[{\"kty\":\"new\"},{\"kty\":\"RSA\",\"kid\":\"one\"},"));

        assertThat(keys.verifies(Tokens.signedBy(good, "one"))).isTrue();
        assertThat(keys.verifies(Tokens.signedBy(good, "two"))).isFalse();
        assertThat(keys.verifies(Tokens.signedBy(encrypting, "one"))).isFalse();
        assertThat(keys.verifies(Tokens.signedBy(otherAlgorithm, "one"))).isFalse();
    }

    @Test
    void aSecretTakesAnyKidButNoUnknownCriticalHeaderAndNoTokenForLater() throws JOSEException {
        start(Jwt.withSecret(SECRET));
        JWSHeader.Builder critical = hmac().customParam("new", true).criticalParams(Set.of("new"));
        Date later = Date.from(Instant.now().plusSeconds(300));

        assertThat(status(withSecret(hmac().keyID("one"), Tokens.claims()))).isEqualTo(200);
        assertThat(status(withSecret(critical, Tokens.claims()))).isEqualTo(401);
        assertThat(status(withSecret(hmac(), Tokens.claims().notBeforeTime(later))))
                .isEqualTo(401);
        assertThat(status(Tokens.signedBy(Tokens.key("one"), "one"))).isEqualTo(401);
    }

    @Test
    void withNoAudienceSetAnyIsTakenAndTheLogSaysSo() throws JOSEException {
        start(Jwt.withSecret(SECRET));

        assertThat(server.log.expect("In /, the Jwt has no audience")).contains("noAudience()");
        assertThat(status(forAnotherService())).isEqualTo(200);
    }

    @Test
    void alsoIfTheApplicationsOwnAuthenticatorCallsIt() throws JOSEException {
        Jwt jwt = Jwt.withSecret(SECRET);
        start(handshake -> handshake.token() == null ? User.ANONYMOUS : jwt.authenticate(handshake));

        assertThat(status(forAnotherService())).isEqualTo(200);
        assertThat(status(forAnotherService())).isEqualTo(200);
        assertThat(server.log.matching("has no audience")).hasSize(1);
    }

    @Test
    void theStrictSettingsRefuseItAndWarnOfNothing() throws JOSEException {
        start(Jwt.withSecret(SECRET).audience("chat"));
        assertThat(status(forAnotherService())).isEqualTo(401);

        start(Jwt.withSecret(SECRET).noAudience());
        assertThat(status(forAnotherService())).isEqualTo(401);
        assertThat(status(withSecret(hmac(), Tokens.claims()))).isEqualTo(200);
        assertThat(server.log.matching("has no audience")).isEmpty();
    }

    private void startWithKeys(Route keys) {
        int port = server.start(app -> app.get("/jwks", keys)).port();
        start(Jwt.withKeysAt(URI.create("http://127.0.0.1:" + port + "/jwks")));
    }

    private void start(NamespaceConfig.Authenticator authenticator) {
        server.startRoot(root -> root.authenticate(authenticator).on("ping", call -> {}));
    }

    private int status(SignedJWT token) {
        return server.http()
                .post("/rpc", "{'jsonrpc':'2.0','id':1,'method':'ping'}", "Authorization: Bearer " + token.serialize())
                .status();
    }

    private static SignedJWT forAnotherService() throws JOSEException {
        return withSecret(hmac(), Tokens.claims().audience("another-service"));
    }

    private static SignedJWT withSecret(JWSHeader.Builder header, JWTClaimsSet.Builder claims) throws JOSEException {
        return Tokens.sign(header, claims, new MACSigner(SECRET));
    }

    private static JWSHeader.Builder hmac() {
        return new JWSHeader.Builder(JWSAlgorithm.HS256);
    }
}
