package dev.patchbay.redis.internal.connection;

import io.lettuce.core.ClientOptions;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisURI;
import io.lettuce.core.SocketOptions;
import io.lettuce.core.SslOptions;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.cluster.ClusterClientOptions;
import io.lettuce.core.cluster.RedisClusterClient;
import io.lettuce.core.cluster.SlotHash;
import io.lettuce.core.cluster.models.partitions.RedisClusterNode;
import io.lettuce.core.codec.ByteArrayCodec;
import io.lettuce.core.pubsub.StatefulRedisPubSubConnection;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Opens connections to a single Redis, a Sentinel's master or a Redis Cluster. Thread-safe, and blocks.
 *
 * <p>Lettuce's own reconnecting is off. It would send commands again behind the back of code that must know exactly what
 * has been sent.
 */
public final class Connector implements AutoCloseable {
    /** Longer than a read of an inbox blocks, and short enough to give up on a frozen Redis. */
    public static final Duration COMMAND_TIMEOUT = Duration.ofSeconds(4);

    private final RedisURI address;
    private final RedisClient single;
    private final @Nullable RedisClusterClient cluster;

    public Connector(RedisSettings settings) {
        address = settings.address();
        Path trusted = settings.trusted();
        ClientOptions options = ClientOptions.builder()
                .autoReconnect(false)
                .socketOptions(SocketOptions.builder()
                        .connectTimeout(COMMAND_TIMEOUT)
                        .keepAlive(true)
                        .build())
                .sslOptions(
                        trusted == null
                                ? SslOptions.create()
                                : SslOptions.builder()
                                        .trustManager(trusted.toFile())
                                        .build())
                .build();
        single = RedisClient.create(address);
        single.setOptions(options);
        try (StatefulRedisConnection<String, String> probe = single.connect()) {
            String info = probe.sync().info();
            if (info.matches("(?s).*redis_version:[1-6]\\..*")) {
                throw new IllegalStateException("Patchbay needs Redis 7 or later");
            }
            cluster = info.contains("cluster_enabled:1")
                    ? RedisClusterClient.create(single.getResources(), address)
                    : null;
        } catch (RuntimeException unusable) {
            single.shutdown(Duration.ZERO, COMMAND_TIMEOUT);
            throw unusable;
        }
        if (cluster != null) {
            cluster.setOptions(ClusterClientOptions.builder(options).build());
        }
    }

    /** A connection to the server that the URL names. After any exception it must be closed. */
    public StatefulRedisConnection<byte[], byte[]> connect() {
        return single.connect(ByteArrayCodec.INSTANCE);
    }

    /** A connection to the server that holds a key now. */
    public StatefulRedisConnection<byte[], byte[]> connectFor(String key) {
        if (cluster == null) {
            return connect();
        }
        // A new connection is mostly wanted because a slot has moved or its shard has failed over.
        cluster.refreshPartitions();
        RedisClusterNode master = cluster.getPartitions().getMasterBySlot(SlotHash.getSlot(key));
        if (master == null) {
            throw new IllegalStateException("no shard of the Redis Cluster holds the slot of " + key);
        }
        RedisURI shard = RedisURI.builder(address)
                .withHost(master.getUri().getHost())
                .withPort(master.getUri().getPort())
                .build();
        return single.connect(ByteArrayCodec.INSTANCE, shard);
    }

    public StatefulRedisPubSubConnection<byte[], byte[]> subscribe() {
        return single.connectPubSub(ByteArrayCodec.INSTANCE);
    }

    public boolean isCluster() {
        return cluster != null;
    }

    @Override
    public void close() {
        if (cluster != null) {
            cluster.shutdown(Duration.ZERO, COMMAND_TIMEOUT);
        }
        single.shutdown(Duration.ZERO, COMMAND_TIMEOUT);
    }
}
