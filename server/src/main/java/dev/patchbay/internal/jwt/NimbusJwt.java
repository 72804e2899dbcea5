package dev.patchbay.internal.jwt;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.crypto.MACVerifier;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.jwt.proc.BadJWTException;
import com.nimbusds.jwt.proc.DefaultJWTClaimsVerifier;
import dev.patchbay.Handshake;
import dev.patchbay.Jwt;
import dev.patchbay.Refusal;
import dev.patchbay.User;
import dev.patchbay.internal.config.support.Lenient;
import dev.patchbay.internal.loop.Clock;
import dev.patchbay.internal.model.Unavailable;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URL;
import java.text.ParseException;
import java.time.Instant;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Checks a token's signature and claims. Thread-safe. */
public final class NimbusJwt implements Jwt, Lenient {
    private static final Logger LOG = LoggerFactory.getLogger(NimbusJwt.class);
    private static final int SHORTEST_SECRET = 32;
    private static final String FORGED = "the token is malformed, or its signature is wrong";
    private static final String ANY_AUDIENCE =
            "the Jwt has no audience, so it accepts tokens that were issued for other services. Add audience(name), or noAudience() if yours have none.";

    private record TokenUser(String id, Set<String> roles, Instant expiresAt, Map<String, Object> claims)
            implements Subject {}

    private interface Signatures {
        /** Whether the token is well signed. Throws a {@link Refusal} if that cannot be known now. */
        boolean verify(SignedJWT token) throws JOSEException, InterruptedException;
    }

    private final Signatures signatures;
    private final @Nullable String issuer;

    /** Empty if a token must have none, and null if it is not looked at. */
    private final @Nullable List<String> audience;

    private final String rolesClaim;
    private final DefaultJWTClaimsVerifier<SecurityContext> claimsVerifier;

    /** An authenticator that is called from the application's own is not seen at start-up. */
    private final AtomicBoolean warned = new AtomicBoolean();

    private NimbusJwt(
            Signatures signatures, @Nullable String issuer, @Nullable List<String> audience, String rolesClaim) {
        this.signatures = signatures;
        this.issuer = issuer;
        this.audience = audience;
        this.rolesClaim = rolesClaim;
        this.claimsVerifier = new DefaultJWTClaimsVerifier<>(
                audience == null || audience.isEmpty() ? null : audience.get(0),
                issuer == null
                        ? null
                        : new JWTClaimsSet.Builder().issuer(issuer).build(),
                new HashSet<>(Set.of("sub", "exp")));
    }

    /** A {@code kid} is only a hint (RFC 7515, 4.1.4), and with one key there is nothing to choose. */
    public static Jwt withSecret(byte[] secret) {
        if (secret.length < SHORTEST_SECRET) {
            throw new IllegalArgumentException("a JWT secret needs 32 bytes or more, not " + secret.length);
        }
        byte[] own = secret.clone();
        return new NimbusJwt(token -> token.verify(new MACVerifier(own)), null, null, "roles");
    }

    public static Jwt withKeysAt(URI jwks) {
        URL url;
        try {
            url = jwks.toURL();
        } catch (MalformedURLException | IllegalArgumentException notAUrl) {
            throw new IllegalArgumentException("the keys need a URL such as https://id.example.com/jwks", notAUrl);
        }
        KeyCache keys = new KeyCache(() -> KeySet.fetch(url), Clock.SYSTEM);
        return new NimbusJwt(
                token -> KeySet.canVerify(token) && keys.anyFits(set -> set.verifies(token)), null, null, "roles");
    }

    @Override
    public Jwt issuer(String required) {
        return new NimbusJwt(signatures, required, audience, rolesClaim);
    }

    @Override
    public Jwt audience(String required) {
        return new NimbusJwt(signatures, issuer, List.of(required), rolesClaim);
    }

    @Override
    public Jwt noAudience() {
        return new NimbusJwt(signatures, issuer, List.of(), rolesClaim);
    }

    @Override
    public Jwt rolesClaim(String path) {
        return new NimbusJwt(signatures, issuer, audience, path);
    }

    @Override
    public @Nullable String warning() {
        warned.set(true);
        return audience == null ? ANY_AUDIENCE : null;
    }

    @Override
    public @Nullable User authenticate(Handshake handshake) {
        String token = handshake.token();
        if (token == null) {
            return null;
        }
        JWTClaimsSet claims = verify(token);
        if (claims.getSubject() == null || claims.getSubject().isEmpty() || claims.getExpirationTime() == null) {
            throw new Refusal(401, "the token needs the claims sub and exp");
        }
        return new TokenUser(
                claims.getSubject(), rolesIn(claims), claims.getExpirationTime().toInstant(), claims.getClaims());
    }

    private JWTClaimsSet verify(String token) {
        try {
            // The header's typ is not looked at: identity providers differ in the one that they give an access token.
            SignedJWT signed = SignedJWT.parse(token);
            if (!signatures.verify(signed)) {
                throw new Refusal(401, FORGED);
            }
            JWTClaimsSet claims = signed.getJWTClaimsSet();
            claimsVerifier.verify(claims, null);
            checkUnexpectedAudience(claims);
            return claims;
        } catch (Refusal refusal) {
            throw refusal;
        } catch (BadJWTException wrongClaims) {
            throw new Refusal(401, "the token is not accepted: " + wrongClaims.getMessage());
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
            throw new Unavailable("the server is shutting down");
        } catch (ParseException | JOSEException | RuntimeException forged) {
            throw new Refusal(401, FORGED);
        }
    }

    /** RFC 7519, 4.1.3: a token is for nobody but those that it names. */
    private void checkUnexpectedAudience(JWTClaimsSet claims) {
        if (claims.getAudience().isEmpty()) {
            return;
        }
        if (audience == null && !warned.getAndSet(true)) {
            LOG.warn("A token has an aud, and {}", ANY_AUDIENCE);
        } else if (audience != null && audience.isEmpty()) {
            throw new Refusal(401, "the token is not accepted: its aud names another service");
        }
    }

    private Set<String> rolesIn(JWTClaimsSet claims) {
        Object value = claims.getClaim(rolesClaim);
        if (value == null) {
            value = claims.getClaims();
            for (String step : rolesClaim.split("\\.", -1)) {
                value = value instanceof Map<?, ?> object ? object.get(step) : null;
            }
        }
        Collection<?> roles = value instanceof String text
                ? List.of(text.split(" ", -1))
                : value instanceof Collection<?> list ? list : List.of();
        return roles.stream()
                .filter(String.class::isInstance)
                .map(String.class::cast)
                .collect(Collectors.toUnmodifiableSet());
    }
}
