package dev.patchbay.redis.internal.connection;

import io.lettuce.core.RedisURI;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Where Redis is, and how a node uses it.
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
        @Nullable String bridgeKey) {

    /** Where Redis is, without credentials. */
    @Override
    public String toString() {
        return address.getSentinels().isEmpty()
                ? "Redis at " + address.getHost() + ":" + address.getPort()
                : "the Redis that Sentinel calls " + address.getSentinelMasterId();
    }
}
