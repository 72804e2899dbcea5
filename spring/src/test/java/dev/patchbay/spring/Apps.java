package dev.patchbay.spring;

import dev.patchbay.Patchbay;
import dev.patchbay.spring.internal.PatchbayAutoConfiguration;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.ssl.SslAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.tomcat.autoconfigure.servlet.TomcatServletWebServerAutoConfiguration;
import org.springframework.context.ApplicationContext;
import org.springframework.context.support.GenericApplicationContext;

/** Real Spring Boot applications, on free loopback ports. */
final class Apps {
    /** Tomcat and Patchbay alone, which start in a moment. */
    @ImportAutoConfiguration({
        SslAutoConfiguration.class,
        TomcatServletWebServerAutoConfiguration.class,
        PatchbayAutoConfiguration.class
    })
    static class Bare {}

    private Apps() {}

    static SpringApplicationBuilder of(Class<?>... sources) {
        return new SpringApplicationBuilder(sources)
                .registerShutdownHook(false)
                .properties(
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "server.servlet.register-default-servlet=true",
                        "spring.main.banner-mode=off",
                        "logging.level.org.springframework.boot.SpringApplication=off",
                        "patchbay.redis.enabled=false",
                        "patchbay.event-loops=2");
    }

    static SpringApplicationBuilder bare(PatchbayCustomizer declarations) {
        return of(Bare.class)
                .initializers((GenericApplicationContext context) ->
                        context.registerBean(PatchbayCustomizer.class, () -> declarations));
    }

    /** An application with no web server, and Patchbay on its own port. */
    static SpringApplicationBuilder withoutTomcat(Class<?>... sources) {
        return of(Bare.class).sources(sources).web(WebApplicationType.NONE).properties("patchbay.port=0");
    }

    static int port(ApplicationContext app) {
        return app.getBean(Patchbay.class).port();
    }
}
