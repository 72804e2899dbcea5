package dev.patchbay.spring.internal.integration;

import dev.patchbay.User;
import org.springframework.security.authentication.AbstractAuthenticationToken;
import org.springframework.security.core.authority.SimpleGrantedAuthority;

/** A user whom a namespace's own authenticator let in, as Spring Security sees it. */
@SuppressWarnings("serial") // It lives for one call, and is never stored.
final class UserAuthentication extends AbstractAuthenticationToken {
    private final User user;

    UserAuthentication(User user) {
        super(user.roles().stream()
                .map(role -> new SimpleGrantedAuthority("ROLE_" + role))
                .toList());
        this.user = user;
        setAuthenticated(true);
    }

    @Override
    public String getName() {
        return user.id();
    }

    @Override
    public User getPrincipal() {
        return user;
    }

    @Override
    public Object getCredentials() {
        return "";
    }
}
