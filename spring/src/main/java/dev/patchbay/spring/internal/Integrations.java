package dev.patchbay.spring.internal;

import dev.patchbay.spring.internal.integration.Integration;
import dev.patchbay.spring.internal.integration.RedisIntegration;
import dev.patchbay.spring.internal.integration.SecurityIntegration;
import dev.patchbay.spring.internal.integration.ValidationIntegration;
import dev.patchbay.spring.internal.properties.PatchbayProperties;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.validation.Validator;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingClass;
import org.springframework.boot.data.redis.autoconfigure.DataRedisConnectionDetails;
import org.springframework.boot.data.redis.autoconfigure.DataRedisProperties;
import org.springframework.boot.health.autoconfigure.contributor.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolderStrategy;

/** Switches on the part for each optional library that the application has. */
@Configuration(proxyBeanMethods = false)
class Integrations {
    private static final String PATCHBAY_REDIS = "dev.patchbay.redis.Redis";
    private static final String SPRING_REDIS =
            "org.springframework.boot.data.redis.autoconfigure.DataRedisConnectionDetails";

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(SecurityContextHolder.class)
    static class WithSecurity {
        @Bean
        SecurityIntegration patchbaySecurity(ObjectProvider<SecurityContextHolderStrategy> holder) {
            return new SecurityIntegration(holder.getIfAvailable(SecurityContextHolder::getContextHolderStrategy));
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(Validator.class)
    static class WithValidation {
        /** The API is often on the class path with no validator behind it. */
        @Bean
        Integration patchbayValidation(ObjectProvider<Validator> validators) {
            Validator validator = validators.getIfAvailable();
            return validator == null ? settings -> {} : new ValidationIntegration(validator);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(HealthIndicator.class)
    static class WithHealth {
        @Bean
        @ConditionalOnEnabledHealthIndicator("patchbay")
        HealthIndicator patchbayHealthIndicator(ManagedServer server) {
            return () -> (server.isReady() ? Health.up() : Health.outOfService()).build();
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(MeterRegistry.class)
    static class WithMetrics {
        @Bean
        Integration patchbayMetrics(ObjectProvider<MeterRegistry> registries) {
            return settings -> {
                if (settings.meterRegistry() == null) {
                    registries.ifUnique(settings::metrics);
                }
            };
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = {PATCHBAY_REDIS, SPRING_REDIS})
    @ConditionalOnBooleanProperty(name = "patchbay.redis.enabled", matchIfMissing = true)
    static class WithRedis {
        @Bean
        RedisIntegration patchbayRedis(
                DataRedisConnectionDetails details, DataRedisProperties application, PatchbayProperties properties) {
            return new RedisIntegration(details, application, properties.redis());
        }
    }

    /** Nodes that silently stay apart would each serve only their own clients. */
    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = PATCHBAY_REDIS)
    @ConditionalOnMissingClass(SPRING_REDIS)
    @ConditionalOnBooleanProperty(name = "patchbay.redis.enabled", matchIfMissing = true)
    static class WithHalfOfRedis {
        @Bean
        Integration patchbayRedisCheck() {
            return settings -> {
                if (settings.cluster() == null) {
                    throw new IllegalStateException(
                            "patchbay-redis has no Redis to use: add"
                                    + " spring-boot-starter-data-redis, call app.cluster(), or set patchbay.redis.enabled=false");
                }
            };
        }
    }
}
