package dev.patchbay.spring;

import dev.patchbay.Client;
import dev.patchbay.NamespaceConfig;
import dev.patchbay.On;
import dev.patchbay.OnConnect;
import dev.patchbay.OnCreate;
import dev.patchbay.OnDisconnect;
import dev.patchbay.Patchbay;
import dev.patchbay.Task;
import dev.patchbay.User;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.crypto.password.PasswordEncoder;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.core.type.TypeReference;

/** An application as a team would write it, with REST, security, validation and Actuator. */
@EnableAutoConfiguration
@EnableMethodSecurity
@Import({ShopApp.Rest.class, ShopApp.Orders.class, ShopApp.Accounts.class, ShopApp.Desk.class})
class ShopApp {
    record Line(@Min(1) int count) {}

    record Order(@NotBlank String note, List<@Valid Line> lines) {}

    record Receipt(int lineCount) {}

    @RestController
    record Rest(Patchbay patchbay) {
        @GetMapping("/announce")
        String announce(String text) {
            patchbay.namespace("/").emit("announced", text);
            return "sent";
        }
    }

    /** Not proxied, and it depends on the server that depends on it. */
    @PatchbayController
    record Orders(Patchbay patchbay) {
        @OnCreate
        void declare(NamespaceConfig namespace) {
            namespace.reply("lines", new TypeReference<List<Line>>() {}, (call, lines) -> lines.size());
        }

        @On
        Receipt order(Client client, @Valid Order order) {
            return new Receipt(order.lines().size());
        }

        @On
        int count(Receipt receipt) {
            return receipt.lineCount();
        }

        @On
        String greet(@NotBlank String name) {
            return "hello " + name;
        }
    }

    /** Proxied for method security, and in the same namespace. */
    @PatchbayController
    static class Accounts {
        private final String vault = "gold";

        @On
        String whoami(User user) {
            return user.id() + "/" + principalName();
        }

        @On
        String authorities(SpringUser user) {
            return user.authentication().getAuthorities().toString();
        }

        @On
        @PreAuthorize("hasRole('ADMIN')")
        String open() {
            return vault;
        }

        @On
        @PreAuthorize("hasRole('ADMIN')")
        String audit(Task task) {
            return principalName();
        }

        @On
        @PreAuthorize("isAnonymous()")
        String signUp() {
            return "welcome";
        }

        @On(roles = "ADMIN")
        String close() {
            return "closed";
        }
    }

    /** In a namespace that a customizer declares too, with an authenticator of its own. */
    @PatchbayController(namespace = "/desk")
    static class Desk {
        private final BlockingQueue<String> visits = new LinkedBlockingQueue<>();

        BlockingQueue<String> visits() {
            return visits;
        }

        @OnConnect
        void arrived() {
            visits.add("arrived " + principalName());
        }

        @OnDisconnect
        void left() {
            visits.add("left " + principalName());
        }

        @On
        @PreAuthorize("hasRole('CLERK')")
        String stamp() {
            return "stamped by " + principalName();
        }
    }

    @Bean
    PatchbayCustomizer deskUsers() {
        return app ->
                app.namespace("/desk", desk -> desk.authenticate(handshake -> User.of(handshake.token(), "CLERK")));
    }

    @Bean
    SecurityFilterChain security(HttpSecurity http) {
        return http.httpBasic(Customizer.withDefaults())
                .csrf(csrf -> csrf.ignoringRequestMatchers("/socket.io/**", "/rpc/**"))
                .authorizeHttpRequests(requests -> requests.requestMatchers("/ws/**")
                        .authenticated()
                        .anyRequest()
                        .permitAll())
                .build();
    }

    @Bean
    UserDetailsService users() {
        return new InMemoryUserDetailsManager(account("ada", "ADMIN"), account("bob", "USER"));
    }

    /** Hashing on every request would only slow the tests down. */
    @Bean
    @SuppressWarnings("deprecation")
    PasswordEncoder passwords() {
        return org.springframework.security.crypto.password.NoOpPasswordEncoder.getInstance();
    }

    private static UserDetails account(String name, String role) {
        return org.springframework.security.core.userdetails.User.withUsername(name)
                .password("secret")
                .roles(role)
                .build();
    }

    private static String principalName() {
        return SecurityContextHolder.getContext().getAuthentication().getName();
    }
}
