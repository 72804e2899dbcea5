package dev.patchbay.spring.internal.integration;

import static java.util.Objects.requireNonNull;

import dev.patchbay.internal.config.AppSettings;
import dev.patchbay.redis.Redis;
import dev.patchbay.redis.internal.RedisCluster;
import dev.patchbay.spring.internal.properties.PatchbayProperties;
import io.lettuce.core.RedisURI;
import io.lettuce.core.SslOptions;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.data.redis.autoconfigure.DataRedisConnectionDetails;
import org.springframework.boot.data.redis.autoconfigure.DataRedisConnectionDetails.Node;
import org.springframework.boot.data.redis.autoconfigure.DataRedisProperties;
import org.springframework.boot.ssl.SslBundle;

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
        SslBundle bundle = details.getSslBundle();
        RedisCluster located = RedisCluster.at(addresses());
        Redis redis = bundle == null ? located : located.tls(options -> apply(bundle, options));
        redis = ifSet(redis, own.prefix(), Redis::prefix);
        redis = ifSet(redis, own.partitions(), Redis::partitions);
        redis = ifSet(redis, own.trust(), Redis::trust);
        redis = ifSet(redis, own.publishTimeout(), Redis::publishTimeout);
        redis = ifSet(redis, own.nodeTimeout(), Redis::nodeTimeout);
        return ifSet(redis, own.bridgeToNode(), Redis::bridgeToNode);
    }

    private void apply(SslBundle bundle, SslOptions.Builder options) {
        options.keyManager(bundle.getManagers().getKeyManagerFactory());
        if (own.trust() == null) {
            options.trustManager(bundle.getManagers().getTrustManagerFactory());
        }
        String[] ciphers = bundle.getOptions().getCiphers();
        if (ciphers != null) {
            options.cipherSuites(ciphers);
        }
        String[] protocols = bundle.getOptions().getEnabledProtocols();
        if (protocols != null) {
            options.protocols(protocols);
        }
    }

    private List<RedisURI> addresses() {
        String url = application.getUrl();
        boolean tls = details.getSslBundle() != null || (url != null && url.startsWith("rediss:"));
        return servers(tls).stream()
                .map(server -> signIn(server.withSsl(tls), details.getUsername(), details.getPassword()))
                .toList();
    }

    private List<RedisURI.Builder> servers(boolean tls) {
        DataRedisConnectionDetails.Sentinel sentinel = details.getSentinel();
        if (sentinel != null) {
            RedisURI.Builder watched = RedisURI.builder().withSentinelMasterId(sentinel.getMaster());
            for (Node node : sentinel.getNodes()) {
                watched.withSentinel(signIn(at(node).withSsl(tls), sentinel.getUsername(), sentinel.getPassword()));
            }
            return List.of(watched.withDatabase(sentinel.getDatabase()));
        }
        DataRedisConnectionDetails.Cluster cluster = details.getCluster();
        if (cluster != null) {
            return cluster.getNodes().stream().map(RedisIntegration::at).toList();
        }
        DataRedisConnectionDetails.MasterReplica replicated = details.getMasterReplica();
        if (replicated != null) {
            // A master comes before its replicas.
            return List.of(at(replicated.getNodes().get(0)));
        }
        DataRedisConnectionDetails.Standalone single = requireNonNull(details.getStandalone());
        return List.of(
                RedisURI.Builder.redis(single.getHost(), single.getPort()).withDatabase(single.getDatabase()));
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
