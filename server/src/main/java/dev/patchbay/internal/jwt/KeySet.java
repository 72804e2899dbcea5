package dev.patchbay.internal.jwt;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSVerifier;
import com.nimbusds.jose.crypto.ECDSAVerifier;
import com.nimbusds.jose.crypto.RSASSAVerifier;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.KeyOperation;
import com.nimbusds.jose.jwk.KeyUse;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.util.DefaultResourceRetriever;
import com.nimbusds.jose.util.JSONObjectUtils;
import com.nimbusds.jwt.SignedJWT;
import java.io.IOException;
import java.net.URL;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The keys for signatures in one answer of a JWKS URL. Immutable. */
final class KeySet {
    private static final int SILENCE_MILLIS = 10_000;
    private static final int MAX_BYTES = 1_000_000;

    private record Key(JWK jwk, JWSVerifier verifier) {}

    private final List<Key> keys = new ArrayList<>();

    private KeySet(Map<String, Object>[] listed) {
        for (Map<String, Object> entry : listed) {
            Key key = read(entry);
            if (key != null) {
                keys.add(key);
            }
        }
    }

    static KeySet fetch(URL url) throws IOException, ParseException {
        return parse(new DefaultResourceRetriever(SILENCE_MILLIS, SILENCE_MILLIS, MAX_BYTES)
                .retrieveResource(url)
                .getContent());
    }

    static KeySet parse(String json) throws ParseException {
        Map<String, Object>[] listed = JSONObjectUtils.getJSONObjectArray(JSONObjectUtils.parse(json), "keys");
        if (listed == null) {
            throw new ParseException("the answer has no 'keys'", 0);
        }
        return new KeySet(listed);
    }

    /** Whether any set could verify the token. A published key must never serve as a shared secret. */
    static boolean canVerify(SignedJWT token) {
        JWSAlgorithm algorithm = token.getHeader().getAlgorithm();
        return JWSAlgorithm.Family.RSA.contains(algorithm) || JWSAlgorithm.Family.EC.contains(algorithm);
    }

    /** Tries each key that may be meant: a {@code kid} is optional on both sides, and need not be unique. */
    boolean verifies(SignedJWT token) {
        return keys.stream().anyMatch(key -> mayBeMeant(key, token.getHeader()) && verifies(key, token));
    }

    private static boolean mayBeMeant(Key key, JWSHeader header) {
        String id = key.jwk.getKeyID();
        return (id == null || header.getKeyID() == null || id.equals(header.getKeyID()))
                && (key.jwk.getAlgorithm() == null || key.jwk.getAlgorithm().equals(header.getAlgorithm()))
                && key.verifier.supportedJWSAlgorithms().contains(header.getAlgorithm());
    }

    private static boolean verifies(Key key, SignedJWT token) {
        try {
            return token.verify(key.verifier);
        } catch (JOSEException doesNotFit) {
            return false;
        }
    }

    /** Null for a key that is for something else or cannot be read, which must not spoil the others (RFC 7517, 5). */
    private static @Nullable Key read(Map<String, Object> entry) {
        try {
            JWK jwk = JWK.parse(entry);
            if (!isForSignatures(jwk)) {
                return null;
            } else if (jwk instanceof RSAKey rsa) {
                return new Key(jwk, new RSASSAVerifier(rsa));
            }
            return jwk instanceof ECKey ec ? new Key(jwk, new ECDSAVerifier(ec)) : null;
        } catch (ParseException | JOSEException | RuntimeException unreadable) {
            return null;
        }
    }

    private static boolean isForSignatures(JWK jwk) {
        Set<KeyOperation> operations = jwk.getKeyOperations();
        // Some providers publish a key with the operation of its private half.
        return (jwk.getKeyUse() == null || jwk.getKeyUse().equals(KeyUse.SIGNATURE))
                && (operations == null
                        || operations.contains(KeyOperation.VERIFY)
                        || operations.contains(KeyOperation.SIGN));
    }
}
