package dev.patchbay;

import dev.patchbay.internal.config.support.OptionalLibrary;
import dev.patchbay.internal.jwt.NimbusJwt;
import java.net.URI;
import java.util.Map;

/**
 * Authenticates clients by a signed JSON Web Token. Immutable. It needs {@code com.nimbusds:nimbus-jose-jwt} on the
 * class path.
 *
 * <pre>{@code
 * chat.authenticate(Jwt.withKeysAt(URI.create("https://id.example.com/jwks")).audience("chat"));
 * }</pre>
 *
 * <p>A token must have {@code sub}, which becomes the user's id, and {@code exp}, which ends the connection unless the
 * client refreshes it.
 */
public interface Jwt extends NamespaceConfig.Authenticator {
    /** Accepts HS256, HS384 and HS512 tokens. The secret must be 32 bytes or more. */
    static Jwt withSecret(byte[] secret) {
        OptionalLibrary.NIMBUS.require();
        return NimbusJwt.withSecret(secret);
    }

    /**
     * Accepts RSA and EC tokens whose keys this JWKS URL lists. The keys are fetched again after five minutes, and for a
     * token that none of them fits. While that fails, the known keys serve for an hour and other tokens get code 503.
     */
    static Jwt withKeysAt(URI jwks) {
        OptionalLibrary.NIMBUS.require();
        return NimbusJwt.withKeysAt(jwks);
    }

    /** Requires this {@code iss}. */
    Jwt issuer(String issuer);

    /** Requires this among {@code aud}. Without it or {@link #noAudience}, tokens for other services are accepted too. */
    Jwt audience(String audience);

    /** Refuses tokens that have an {@code aud}, for an issuer that gives this server's tokens none. */
    Jwt noAudience();

    /** The claim with the roles, as an array or separated by spaces. Dots reach into objects. The default is {@code roles}. */
    Jwt rolesClaim(String path);

    /** The user of a token. */
    interface Subject extends User {
        /** All of the token's claims. */
        Map<String, Object> claims();
    }
}
