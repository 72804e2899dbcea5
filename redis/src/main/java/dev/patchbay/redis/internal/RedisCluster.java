package dev.patchbay.redis.internal;

import dev.patchbay.internal.broker.Broker;
import dev.patchbay.internal.broker.BrokerFactory;
import dev.patchbay.internal.broker.LocalNode;
import dev.patchbay.redis.Redis;
import dev.patchbay.redis.internal.connection.Endpoint;
import dev.patchbay.redis.internal.connection.RedisSettings;
import io.lettuce.core.RedisURI;
import io.lettuce.core.SslOptions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/** What the application holds: it checks each setting, and is the way from them to a broker. */
public record RedisCluster(RedisSettings settings) implements Redis, BrokerFactory {
    public static RedisCluster at(String url) {
        try {
            return new RedisCluster(RedisSettings.at(Endpoint.parse(url)));
        } catch (RuntimeException malformed) {
            // Neither the URL nor the cause, because both may hold a password.
            throw new IllegalArgumentException(
                    "this is not a Redis URL: write redis://:password@host:6379, and percent-encode the password");
        }
    }

    /** For a framework that has the addresses already. Several are nodes of one Redis Cluster. */
    public static RedisCluster at(List<RedisURI> seeds) {
        return new RedisCluster(RedisSettings.at(Endpoint.of(seeds)));
    }

    @Override
    public Redis prefix(String prefix) {
        require(prefix.matches("[\\w.:-]+"), "a prefix may hold letters, digits and . : _ - only");
        return new RedisCluster(settings.withKeys(prefix, settings.partitionCount()));
    }

    @Override
    public Redis partitions(int count) {
        require(count >= 1 && count <= 256, "there must be 1 to 256 partitions, not " + count);
        return new RedisCluster(settings.withKeys(settings.keyPrefix(), count));
    }

    @Override
    public Redis trust(Path certificates) {
        require(Files.isReadable(certificates), "there is no certificate file " + certificates + " to trust");
        return tls(options -> options.trustManager(certificates.toFile()));
    }

    @Override
    public Redis clientCertificate(Path chain, Path key) {
        require(settings.endpoint().seeds().get(0).isSsl(), "a client certificate needs TLS: write rediss://");
        require(Files.isReadable(chain), "there is no certificate file " + chain);
        require(Files.isReadable(key), "there is no key file " + key);
        return tls(options -> options.keyManager(chain.toFile(), key.toFile(), null));
    }

    /** For a framework that has the certificates already. */
    public Redis tls(Consumer<SslOptions.Builder> change) {
        return new RedisCluster(settings.withEndpoint(settings.endpoint().withTls(change)));
    }

    @Override
    public Redis sentinelLogin(String user, String password) {
        require(settings.endpoint().hasSentinels(), "sentinelLogin needs a redis-sentinel:// URL");
        require(!user.isEmpty(), "the Sentinels' user cannot be empty: with only a password it is default");
        return new RedisCluster(settings.withEndpoint(
                settings.endpoint().withSentinelCredentials(sentinel -> sentinel.setAuthentication(user, password))));
    }

    @Override
    public Redis publishTimeout(Duration timeout) {
        require(timeout.toMillis() >= 100, "publishTimeout must be 100 ms or more");
        return new RedisCluster(settings.withWaits(timeout, settings.nodeWait()));
    }

    @Override
    public Redis nodeTimeout(Duration timeout) {
        require(timeout.toMillis() >= 1000, "nodeTimeout must be 1 second or more");
        return new RedisCluster(settings.withWaits(settings.publishWait(), timeout));
    }

    @Override
    public Redis bridgeToNode(String key) {
        require(!key.isEmpty(), "the adapter's key cannot be empty: its default is socket.io");
        return new RedisCluster(settings.withBridge(key));
    }

    @Override
    public Broker start(LocalNode node) {
        return RedisBroker.start(settings, node);
    }

    @Override
    public String toString() {
        return settings.toString();
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
