package dev.patchbay.redis.internal;

import dev.patchbay.internal.broker.Broker;
import dev.patchbay.internal.broker.BrokerFactory;
import dev.patchbay.internal.broker.LocalNode;
import dev.patchbay.redis.Redis;
import dev.patchbay.redis.internal.connection.Connector;
import dev.patchbay.redis.internal.connection.RedisSettings;
import io.lettuce.core.RedisURI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** What the application holds: it checks each setting, and is the way from them to a broker. */
public record RedisCluster(RedisSettings settings) implements Redis, BrokerFactory {
    public static RedisCluster at(String url) {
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
    public static RedisCluster at(RedisURI address) {
        address.setTimeout(Connector.COMMAND_TIMEOUT);
        address.getSentinels().forEach(sentinel -> sentinel.setTimeout(Connector.COMMAND_TIMEOUT));
        return new RedisCluster(
                new RedisSettings(address, "patchbay", 1, null, Duration.ofSeconds(5), Duration.ofSeconds(10), null));
    }

    @Override
    public Redis prefix(String prefix) {
        require(prefix.matches("[\\w.:-]+"), "a prefix may hold letters, digits and . : _ - only");
        return new RedisCluster(new RedisSettings(
                settings.address(),
                prefix,
                settings.partitionCount(),
                settings.trusted(),
                settings.publishWait(),
                settings.nodeWait(),
                settings.bridgeKey()));
    }

    @Override
    public Redis partitions(int count) {
        require(count >= 1 && count <= 256, "there must be 1 to 256 partitions, not " + count);
        return new RedisCluster(new RedisSettings(
                settings.address(),
                settings.keyPrefix(),
                count,
                settings.trusted(),
                settings.publishWait(),
                settings.nodeWait(),
                settings.bridgeKey()));
    }

    @Override
    public Redis trust(Path certificates) {
        require(Files.isReadable(certificates), "there is no certificate file " + certificates + " to trust");
        return new RedisCluster(new RedisSettings(
                settings.address(),
                settings.keyPrefix(),
                settings.partitionCount(),
                certificates,
                settings.publishWait(),
                settings.nodeWait(),
                settings.bridgeKey()));
    }

    @Override
    public Redis publishTimeout(Duration timeout) {
        require(timeout.toMillis() >= 100, "publishTimeout must be 100 ms or more");
        return new RedisCluster(new RedisSettings(
                settings.address(),
                settings.keyPrefix(),
                settings.partitionCount(),
                settings.trusted(),
                timeout,
                settings.nodeWait(),
                settings.bridgeKey()));
    }

    @Override
    public Redis nodeTimeout(Duration timeout) {
        require(timeout.toMillis() >= 1000, "nodeTimeout must be 1 second or more");
        return new RedisCluster(new RedisSettings(
                settings.address(),
                settings.keyPrefix(),
                settings.partitionCount(),
                settings.trusted(),
                settings.publishWait(),
                timeout,
                settings.bridgeKey()));
    }

    @Override
    public Redis bridgeToNode(String key) {
        require(!key.isEmpty(), "the adapter's key cannot be empty: its default is socket.io");
        return new RedisCluster(new RedisSettings(
                settings.address(),
                settings.keyPrefix(),
                settings.partitionCount(),
                settings.trusted(),
                settings.publishWait(),
                settings.nodeWait(),
                key));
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
