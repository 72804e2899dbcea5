package dev.patchbay.spring.internal;

import dev.patchbay.User;
import dev.patchbay.spring.internal.integration.RequestUsers;
import dev.patchbay.spring.internal.properties.PatchbayProperties;
import dev.patchbay.spring.internal.servlet.CutOffValve;
import dev.patchbay.spring.internal.servlet.PatchbayFilter;
import dev.patchbay.spring.internal.servlet.WaitingSockets;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.tomcat.servlet.TomcatServletWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;
import org.springframework.util.function.SingletonSupplier;

/** The server, its place in the context's life, and its way onto the application's port. */
@AutoConfiguration
@ConditionalOnBooleanProperty(name = "patchbay.enabled", matchIfMissing = true)
@EnableConfigurationProperties(PatchbayProperties.class)
@Import(Integrations.class)
public final class PatchbayAutoConfiguration {
    private static final String FILTER = "patchbayFilter";

    @Bean
    ManagedServer patchbay(
            ListableBeanFactory beans,
            PatchbayProperties properties,
            Environment environment,
            ApplicationEventPublisher events) {
        if (properties.port() == null && !beans.containsBean(FILTER)) {
            // Not an error: a batch job or a test may run the same beans, and emit to a cluster.
            LoggerFactory.getLogger(PatchbayAutoConfiguration.class)
                    .warn("No client can reach Patchbay, because the application does not run on Tomcat:"
                            + " set patchbay.port to give it a port of its own");
        }
        return new ManagedServer(
                new Declarations(beans, properties, events),
                () -> environment.getProperty("local.server.port", int.class, -1));
    }

    @Bean
    ServerLifecycle patchbayStart(ManagedServer server) {
        return new ServerLifecycle(server, ServerLifecycle.BEFORE_WEB_SERVER_STARTS);
    }

    @Bean
    ServerLifecycle patchbayDrain(ManagedServer server) {
        return new ServerLifecycle(server, ServerLifecycle.BEFORE_WEB_SERVER_STOPS);
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    @ConditionalOnClass(TomcatServletWebServerFactory.class)
    static class OnTomcat {
        @Bean(FILTER)
        FilterRegistrationBean<Filter> patchbayFilter(ManagedServer server, ObjectProvider<RequestUsers> security) {
            RequestUsers users = security.getIfAvailable(() -> () -> User.ANONYMOUS);
            FilterRegistrationBean<Filter> filter =
                    new FilterRegistrationBean<>(new PatchbayFilter(server::servletTransport, users::current));
            filter.setDispatcherTypes(DispatcherType.REQUEST);
            filter.setOrder(Ordered.LOWEST_PRECEDENCE);
            filter.setMatchAfter(true);
            return filter;
        }

        @Bean
        WebServerFactoryCustomizer<TomcatServletWebServerFactory> patchbayTomcat(
                ObjectProvider<ManagedServer> servers) {
            Supplier<ManagedServer> server = SingletonSupplier.of(servers::getObject);
            return factory -> {
                factory.addContextValves(new CutOffValve());
                factory.addConnectorCustomizers(connector ->
                        WaitingSockets.watch(connector, () -> server.get().servletTransport()));
            };
        }
    }
}
