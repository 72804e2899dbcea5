package dev.patchbay.spring;

import dev.patchbay.User;
import java.time.Instant;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.core.OAuth2Token;
import org.springframework.util.ClassUtils;

/**
 * A user whom Spring Security has authenticated. A controller's method may take one as a parameter, and an
 * authenticator may return one.
 *
 * @param authentication what the security context holds while this user's handlers run
 */
public record SpringUser(Authentication authentication) implements User {
    private static final String ROLE = "ROLE_";
    private static final boolean HAS_OAUTH2 = ClassUtils.isPresent(
            "org.springframework.security.oauth2.core.OAuth2Token", SpringUser.class.getClassLoader());

    /** The authentication's name. */
    @Override
    public String id() {
        return authentication.getName();
    }

    /** The authorities that begin with {@code ROLE_}, without that. */
    @Override
    public Set<String> roles() {
        return authentication.getAuthorities().stream()
                .map(granted -> String.valueOf(granted.getAuthority()))
                .filter(authority -> authority.startsWith(ROLE))
                .map(authority -> authority.substring(ROLE.length()))
                .collect(Collectors.toUnmodifiableSet());
    }

    /** When the OAuth 2 token expires, if the user came with one. */
    @Override
    public @Nullable Instant expiresAt() {
        return HAS_OAUTH2 && authentication.getCredentials() instanceof OAuth2Token token ? token.getExpiresAt() : null;
    }
}
