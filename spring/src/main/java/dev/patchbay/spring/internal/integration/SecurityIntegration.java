package dev.patchbay.spring.internal.integration;

import dev.patchbay.NamespaceConfig.ClientHook;
import dev.patchbay.Refusal;
import dev.patchbay.User;
import dev.patchbay.internal.config.AppSettings;
import dev.patchbay.internal.config.NamespaceSettings;
import dev.patchbay.spring.SpringUser;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.authentication.AuthenticationTrustResolver;
import org.springframework.security.authentication.AuthenticationTrustResolverImpl;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolderStrategy;

/** Makes a request's principal the client's user, and the client's user the principal of its handlers and hooks. */
public record SecurityIntegration(SecurityContextHolderStrategy holder) implements Integration, RequestUsers {
    private static final AuthenticationTrustResolver TRUST = new AuthenticationTrustResolverImpl();

    /** As the filter chain makes it, so that {@code isAnonymous()} means the same in a handler. */
    private static final Authentication ANONYMOUS = new AnonymousAuthenticationToken(
            "patchbay", "anonymousUser", AuthorityUtils.createAuthorityList("ROLE_ANONYMOUS"));

    @Override
    public User current() {
        Authentication authentication = holder.getContext().getAuthentication();
        return authentication != null && TRUST.isAuthenticated(authentication)
                ? new SpringUser(authentication)
                : User.ANONYMOUS;
    }

    @Override
    public void complete(AppSettings settings) {
        settings.exceptionMappers()
                .putIfAbsent(AccessDeniedException.class, denied -> new Refusal(403, "access denied"));
        settings.exceptionMappers()
                .putIfAbsent(AuthenticationException.class, unknown -> new Refusal(401, "not authenticated"));
        settings.namespaces().all().values().forEach(this::secure);
    }

    private void secure(NamespaceSettings namespace) {
        namespace.callMiddleware().add(0, (call, next) -> runAs(call.client().user(), next));
        namespace.connectMiddleware().replaceAll(this::asItsUser);
        namespace.connectHooks().replaceAll(this::asItsUser);
        namespace
                .disconnectHooks()
                .replaceAll(hook -> (client, reason) ->
                        asItsUser(gone -> hook.run(gone, reason)).run(client));
    }

    private ClientHook asItsUser(ClientHook hook) {
        return client -> runAs(client.user(), () -> {
            hook.run(client);
            return null;
        });
    }

    private @Nullable Object runAs(User user, Callable<@Nullable Object> work) throws Exception {
        SecurityContext context = holder.createEmptyContext();
        context.setAuthentication(authenticationOf(user));
        holder.setContext(context);
        try {
            return work.call();
        } finally {
            // The thread is Patchbay's, and its next job is another user's.
            holder.clearContext();
        }
    }

    private static Authentication authenticationOf(User user) {
        if (user instanceof SpringUser known) {
            return known.authentication();
        }
        return user.id().isEmpty() ? ANONYMOUS : new UserAuthentication(user);
    }
}
