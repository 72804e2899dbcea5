package dev.patchbay.redis.internal;

import dev.patchbay.internal.hub.Broker;
import dev.patchbay.internal.hub.BrokerFactory;
import dev.patchbay.internal.hub.LocalNode;
import dev.patchbay.redis.Redis;
import io.lettuce.core.RedisURI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The settings, and the way from them to a broker.
 *
 * @param bridgeKey null without the bridge to Node
 */
public record RedisSettings(
        RedisURI address,
        String keyPrefix,
        int partitionCount,
        @Nullable Path trusted,
        Duration publishWait,
        Duration nodeWait,
        @Nullable String bridgeKey)
        implements Redis, BrokerFactory {

    public static RedisSettings at(String url) {
        RedisURI address;
        try {
            address = RedisURI.create(url);
        } catch (RuntimeException malformed) {
            // Neither the URL nor the cause, because both may hold a password.
            throw new IllegalArgumentException(
                    "this is not a Redis URL: write redis://:password@host:6379, and percent-encode the password");
        }
        return at(address);
    }

    /** For an address that no URL can spell, such as one with a password for its Sentinels. */
    public static RedisSettings at(RedisURI address) {
        address.setTimeout(Connector.COMMAND_TIMEOUT);
        address.getSentinels().forEach(sentinel -> sentinel.setTimeout(Connector.COMMAND_TIMEOUT));
        return new RedisSettings(address, "patchbay", 1, null, Duration.ofSeconds(5), Duration.ofSeconds(10), null);
    }

    @Override
    public Redis prefix(String prefix) {
        require(prefix.matches("[\\w.:-]+"), "a prefix may hold letters, digits and . : _ - only");
        return new RedisSettings(address, prefix, partitionCount, trusted, publishWait, nodeWait, bridgeKey);
    }

    @Override
    public Redis partitions(int count) {
        require(count >= 1 && count <= 256, "there must be 1 to 256 partitions, not " + count);
        return new RedisSettings(address, keyPrefix, count, trusted, publishWait, nodeWait, bridgeKey);
    }

    @Override
    public Redis trust(Path certificates) {
        require(Files.isReadable(certificates), "there is no certificate file " + certificates + " to trust");
        return new RedisSettings(address, keyPrefix, partitionCount, certificates, publishWait, nodeWait, bridgeKey);
    }

    @Override
    public Redis publishTimeout(Duration timeout) {
        require(timeout.toMillis() >= 100, "publishTimeout must be 100 ms or more");
        return new RedisSettings(address, keyPrefix, partitionCount, trusted, timeout, nodeWait, bridgeKey);
    }

    @Override
    public Redis nodeTimeout(Duration timeout) {
        require(timeout.toMillis() >= 1000, "nodeTimeout must be 1 second or more");
        return new RedisSettings(address, keyPrefix, partitionCount, trusted, publishWait, timeout, bridgeKey);
    }

    @Override
    public Redis bridgeToNode(String key) {
        require(!key.isEmpty(), "the adapter's key cannot be empty: its default is socket.io");
        return new RedisSettings(address, keyPrefix, partitionCount, trusted, publishWait, nodeWait, key);
    }

    @Override
    public Broker start(LocalNode node) {
        return RedisBroker.start(this, node);
    }

    /** Where Redis is, without credentials. */
    @Override
    public String toString() {
        return address.getSentinels().isEmpty()
                ? "Redis at " + address.getHost() + ":" + address.getPort()
                : "the Redis that Sentinel calls " + address.getSentinelMasterId();
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
