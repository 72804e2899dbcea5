package dev.patchbay.spring.internal.integration;

import static java.util.Objects.requireNonNull;

import dev.patchbay.internal.config.AppSettings;
import dev.patchbay.redis.Redis;
import dev.patchbay.redis.internal.RedisCluster;
import dev.patchbay.spring.internal.properties.PatchbayProperties;
import io.lettuce.core.RedisURI;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.data.redis.autoconfigure.DataRedisConnectionDetails;
import org.springframework.boot.data.redis.autoconfigure.DataRedisConnectionDetails.Node;
import org.springframework.boot.data.redis.autoconfigure.DataRedisProperties;

/** Joins the cluster on the Redis that the application is set to use, unless a customizer has chosen another. */
public record RedisIntegration(
        DataRedisConnectionDetails details, DataRedisProperties application, PatchbayProperties.Redis own)
        implements Integration {

    @Override
    public void complete(AppSettings settings) {
        if (settings.cluster() == null) {
            settings.cluster(cluster());
        }
    }

    Redis cluster() {
        Redis redis = RedisCluster.at(address());
        redis = ifSet(redis, own.prefix(), Redis::prefix);
        redis = ifSet(redis, own.partitions(), Redis::partitions);
        redis = ifSet(redis, own.trust(), Redis::trust);
        redis = ifSet(redis, own.publishTimeout(), Redis::publishTimeout);
        redis = ifSet(redis, own.nodeTimeout(), Redis::nodeTimeout);
        return ifSet(redis, own.bridgeToNode(), Redis::bridgeToNode);
    }

    private RedisURI address() {
        if (application.getSsl().getBundle() != null && own.trust() == null) {
            throw new IllegalArgumentException("Patchbay cannot use spring.data.redis.ssl.bundle:"
                    + " set patchbay.redis.trust to the PEM file of the certificates to trust");
        }
        String url = application.getUrl();
        boolean tls = details.getSslBundle() != null || (url != null && url.startsWith("rediss:"));
        return signIn(servers(tls).withSsl(tls), details.getUsername(), details.getPassword());
    }

    private RedisURI.Builder servers(boolean tls) {
        DataRedisConnectionDetails.Sentinel sentinel = details.getSentinel();
        if (sentinel != null) {
            RedisURI.Builder watched = RedisURI.builder().withSentinelMasterId(sentinel.getMaster());
            for (Node node : sentinel.getNodes()) {
                watched.withSentinel(signIn(at(node).withSsl(tls), sentinel.getUsername(), sentinel.getPassword()));
            }
            return watched.withDatabase(sentinel.getDatabase());
        }
        // Any node of a Redis Cluster leads to the others, and a master comes before its replicas.
        DataRedisConnectionDetails.Cluster cluster = details.getCluster();
        if (cluster != null) {
            return at(cluster.getNodes().get(0));
        }
        DataRedisConnectionDetails.MasterReplica replicated = details.getMasterReplica();
        if (replicated != null) {
            return at(replicated.getNodes().get(0));
        }
        DataRedisConnectionDetails.Standalone single = requireNonNull(details.getStandalone());
        return RedisURI.Builder.redis(single.getHost(), single.getPort()).withDatabase(single.getDatabase());
    }

    private static RedisURI.Builder at(Node node) {
        return RedisURI.Builder.redis(node.host(), node.port());
    }

    private static RedisURI signIn(RedisURI.Builder address, @Nullable String username, @Nullable String password) {
        if (password == null || password.isEmpty()) {
            return address.build();
        }
        return username == null || username.isEmpty()
                ? address.withPassword(password.toCharArray()).build()
                : address.withAuthentication(username, password).build();
    }

    private static <T> Redis ifSet(Redis redis, @Nullable T value, BiFunction<Redis, T, Redis> change) {
        return value == null ? redis : change.apply(redis, value);
    }
}
