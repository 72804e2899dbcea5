package dev.patchbay.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.NamespaceConfig;
import dev.patchbay.On;
import dev.patchbay.OnCreate;
import dev.patchbay.support.SocketIoClient;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.core.OAuth2AccessToken;

/** With no filter chain in the way, a namespace's authenticator asks Spring Security. */
class OwnPortSecurityTest {
    @PatchbayController
    @EnableMethodSecurity
    static class Reports {
        @OnCreate
        void declare(NamespaceConfig namespace) {
            namespace.authenticate(handshake -> new SpringUser(signIn(handshake.token())));
        }

        @On
        @PreAuthorize("hasAuthority('SCOPE_read')")
        String read() {
            return "figures";
        }
    }

    @Test
    void aTokensAuthoritiesAndItsExpiryHold() {
        try (ConfigurableApplicationContext app =
                        Apps.withoutTomcat(Reports.class).run();
                SocketIoClient known = SocketIoClient.open(Apps.port(app)).join("/", "{'token':'long'}");
                SocketIoClient expiring = SocketIoClient.open(Apps.port(app)).join("/", "{'token':'short'}");
                SocketIoClient unknown = SocketIoClient.open(Apps.port(app))) {
            assertThat(known.call("'read'")).isEqualTo("'figures'");
            assertThat(unknown.send("40{'token':'wrong'}").next())
                    .startsWith("44")
                    .contains("not authenticated");
            assertThat(expiring.socket.readToEnd()).contains("the token has expired");
        }
    }

    private static Authentication signIn(String token) {
        if (token.equals("wrong")) {
            throw new BadCredentialsException("no such token");
        }
        Instant now = Instant.now();
        Instant expiry = now.plusSeconds(token.equals("short") ? 2 : 3600);
        return new TestingAuthenticationToken(
                "ada", new OAuth2AccessToken(OAuth2AccessToken.TokenType.BEARER, token, now, expiry), "SCOPE_read");
    }
}
