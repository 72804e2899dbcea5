package dev.patchbay.internal.jwt;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.jwk.source.ImmutableSecret;
import com.nimbusds.jose.jwk.source.JWKSourceBuilder;
import com.nimbusds.jose.jwk.source.RateLimitReachedException;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.JWSKeySelector;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.proc.BadJWTException;
import com.nimbusds.jwt.proc.DefaultJWTClaimsVerifier;
import com.nimbusds.jwt.proc.DefaultJWTProcessor;
import dev.patchbay.Handshake;
import dev.patchbay.Jwt;
import dev.patchbay.Refusal;
import dev.patchbay.User;
import java.net.MalformedURLException;
import java.net.URI;
import java.text.ParseException;
import java.time.Instant;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Checks a token's signature and claims. Thread-safe. */
public final class NimbusJwt implements Jwt {
    private static final Logger LOG = LoggerFactory.getLogger(NimbusJwt.class);
    private static final int SHORTEST_SECRET = 32;

    private record TokenUser(String id, Set<String> roles, Instant expiresAt, Map<String, Object> claims)
            implements Subject {}

    private final JWSKeySelector<SecurityContext> keys;
    private final @Nullable String issuer;
    private final @Nullable String audience;
    private final String rolesClaim;
    private final DefaultJWTProcessor<SecurityContext> processor = new DefaultJWTProcessor<>();

    private NimbusJwt(
            JWSKeySelector<SecurityContext> keys,
            @Nullable String issuer,
            @Nullable String audience,
            String rolesClaim) {
        this.keys = keys;
        this.issuer = issuer;
        this.audience = audience;
        this.rolesClaim = rolesClaim;
        processor.setJWSKeySelector(keys);
        // Identity providers differ in the type that they give an access token.
        processor.setJWSTypeVerifier((type, context) -> {});
        processor.setJWTClaimsSetVerifier(new DefaultJWTClaimsVerifier<>(
                audience,
                issuer == null
                        ? null
                        : new JWTClaimsSet.Builder().issuer(issuer).build(),
                new HashSet<>(Set.of("sub", "exp"))));
    }

    public static Jwt withSecret(byte[] secret) {
        if (secret.length < SHORTEST_SECRET) {
            throw new IllegalArgumentException("a JWT secret needs 32 bytes or more, not " + secret.length);
        }
        return new NimbusJwt(
                new JWSVerificationKeySelector<>(JWSAlgorithm.Family.HMAC_SHA, new ImmutableSecret<>(secret.clone())),
                null,
                null,
                "roles");
    }

    public static Jwt withKeysAt(URI jwks) {
        Set<JWSAlgorithm> algorithms = new HashSet<>(JWSAlgorithm.Family.RSA);
        algorithms.addAll(JWSAlgorithm.Family.EC);
        try {
            // No refreshing ahead, which would keep a thread that nothing closes.
            JWKSourceBuilder<SecurityContext> source = JWKSourceBuilder.create(jwks.toURL())
                    .refreshAheadCache(false)
                    .retrying(true);
            return new NimbusJwt(new JWSVerificationKeySelector<>(algorithms, source.build()), null, null, "roles");
        } catch (MalformedURLException notAUrl) {
            throw new IllegalArgumentException("the keys need a URL such as https://id.example.com/jwks", notAUrl);
        }
    }

    @Override
    public Jwt issuer(String required) {
        return new NimbusJwt(keys, required, audience, rolesClaim);
    }

    @Override
    public Jwt audience(String required) {
        return new NimbusJwt(keys, issuer, required, rolesClaim);
    }

    @Override
    public Jwt rolesClaim(String path) {
        return new NimbusJwt(keys, issuer, audience, path);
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
            return processor.process(token, null);
        } catch (BadJWTException wrongClaims) {
            throw new Refusal(401, "the token is not accepted: " + wrongClaims.getMessage());
        } catch (RateLimitReachedException unknownKey) {
            throw new Refusal(401, "the token is signed with an unknown key");
        } catch (KeySourceException noKeys) {
            LOG.warn("The keys for tokens cannot be fetched: {}", noKeys.getMessage());
            throw new Refusal(503, "the keys for tokens cannot be fetched");
        } catch (ParseException | BadJOSEException | JOSEException | RuntimeException forged) {
            throw new Refusal(401, "the token is malformed, or its signature is wrong");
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
