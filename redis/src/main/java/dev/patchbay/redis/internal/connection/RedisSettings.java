package dev.patchbay.redis.internal.connection;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Where Redis is, and how a node uses it.
 *
 * @param bridgeKey null without the bridge to Node
 */
public record RedisSettings(
        Endpoint endpoint,
        String keyPrefix,
        int partitionCount,
        Duration publishWait,
        Duration nodeWait,
        @Nullable String bridgeKey) {

    public static RedisSettings at(Endpoint endpoint) {
        return new RedisSettings(endpoint, "patchbay", 1, Duration.ofSeconds(5), Duration.ofSeconds(10), null);
    }

    public RedisSettings withEndpoint(Endpoint other) {
        return new RedisSettings(other, keyPrefix, partitionCount, publishWait, nodeWait, bridgeKey);
    }

    public RedisSettings withKeys(String prefix, int partitions) {
        return new RedisSettings(endpoint, prefix, partitions, publishWait, nodeWait, bridgeKey);
    }

    public RedisSettings withWaits(Duration publish, Duration node) {
        return new RedisSettings(endpoint, keyPrefix, partitionCount, publish, node, bridgeKey);
    }

    public RedisSettings withBridge(String key) {
        return new RedisSettings(endpoint, keyPrefix, partitionCount, publishWait, nodeWait, key);
    }

    /** Where Redis is, without credentials. */
    @Override
    public String toString() {
        return endpoint.toString();
    }
}
