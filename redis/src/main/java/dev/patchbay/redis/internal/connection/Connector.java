package dev.patchbay.redis.internal.connection;

import io.lettuce.core.ClientOptions;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisCommandExecutionException;
import io.lettuce.core.RedisConnectionException;
import io.lettuce.core.RedisURI;
import io.lettuce.core.SocketOptions;
import io.lettuce.core.SslOptions;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.codec.ByteArrayCodec;
import io.lettuce.core.codec.StringCodec;
import io.lettuce.core.output.ArrayOutput;
import io.lettuce.core.protocol.CommandType;
import io.lettuce.core.pubsub.StatefulRedisPubSubConnection;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Opens connections to a single Redis, a Sentinel's master or a Redis Cluster. Thread-safe, and blocks.
 *
 * <p>Lettuce's own reconnecting is off. It would send commands again behind the back of code that must know exactly what
 * has been sent.
 */
public final class Connector implements AutoCloseable {
    /** Longer than a read of an inbox blocks, and short enough to give up on a frozen Redis. */
    public static final Duration COMMAND_TIMEOUT = Duration.ofSeconds(4);

    private static final Logger LOG = LoggerFactory.getLogger(Connector.class);
    private static final Pattern EVICTING =
            Pattern.compile("(?s)\\bmaxmemory:[1-9].*maxmemory_policy:(?!noeviction)(\\S+)");

    /** The address that has answered. */
    private record Reached(RedisURI address, boolean isCluster) {}

    private final Endpoint endpoint;
    private final RedisClient client = RedisClient.create();
    private final RedisURI address;
    private final @Nullable Shards shards;
    private final AtomicBoolean warned = new AtomicBoolean();

    public Connector(RedisSettings settings) {
        endpoint = settings.endpoint();
        try {
            client.setOptions(options());
            Reached reached = endpoint.hasSentinels() ? reachThroughSentinels() : reachAnySeed();
            address = reached.address;
            shards = reached.isCluster ? new Shards(client, endpoint.seeds()) : null;
            if (shards == null && endpoint.seeds().size() > 1) {
                throw new IllegalStateException("it is no Redis Cluster, so name only one host");
            }
        } catch (RuntimeException unusable) {
            close();
            throw unusable;
        }
    }

    /** A connection to the server that the URL names. After any exception it must be closed. */
    public StatefulRedisConnection<byte[], byte[]> connect() {
        return client.connect(ByteArrayCodec.INSTANCE, address);
    }

    /** A connection to the server that holds a key now. */
    public StatefulRedisConnection<byte[], byte[]> connectFor(String key) {
        return shards == null ? connect() : client.connect(ByteArrayCodec.INSTANCE, shards.masterOf(key));
    }

    public StatefulRedisPubSubConnection<byte[], byte[]> subscribe() {
        return client.connectPubSub(ByteArrayCodec.INSTANCE, address);
    }

    public boolean isCluster() {
        return shards != null;
    }

    /** Warns, once, of a Redis that evicts keys. Only a user who may run {@code INFO} can know. */
    public void checkEvictionPolicy(StatefulRedisConnection<byte[], byte[]> link) {
        try {
            Matcher policy = EVICTING.matcher(link.sync().info("memory"));
            if (policy.find() && warned.compareAndSet(false, true)) {
                LOG.warn(
                        "{} has maxmemory-policy {}. When it evicts keys, clients get gaps and a call with an"
                                + " idempotency key can run twice: set maxmemory-policy noeviction.",
                        endpoint,
                        policy.group(1));
            }
        } catch (RedisCommandExecutionException denied) {
            LOG.debug("The eviction policy is unknown: {}", denied.getMessage());
        }
    }

    @Override
    public void close() {
        client.shutdown(Duration.ZERO, COMMAND_TIMEOUT);
    }

    private ClientOptions options() {
        SslOptions.Builder tls = SslOptions.builder();
        endpoint.tls().accept(tls);
        return ClientOptions.builder()
                .autoReconnect(false)
                .socketOptions(SocketOptions.builder()
                        .connectTimeout(COMMAND_TIMEOUT)
                        .keepAlive(true)
                        .build())
                .sslOptions(tls.build())
                .build();
    }

    private Reached reachAnySeed() {
        List<RedisURI> seeds = endpoint.seeds();
        for (RedisURI seed : seeds.subList(0, seeds.size() - 1)) {
            try {
                return reach(seed);
            } catch (RedisConnectionException away) {
                LOG.debug("The next seed is tried: {}", away.getMessage());
            }
        }
        return reach(seeds.get(seeds.size() - 1));
    }

    /** A Sentinel that wants a password, and has been given none of its own, gets that of its Redis. */
    private Reached reachThroughSentinels() {
        RedisURI master = endpoint.seeds().get(0);
        try {
            return reach(master);
        } catch (RedisConnectionException failure) {
            if (!wantsPassword(failure)) {
                throw failure;
            }
            Endpoint alike = endpoint.withSentinelCredentials(sentinel -> sentinel.applyAuthentication(master));
            return reach(alike.seeds().get(0));
        }
    }

    private static boolean wantsPassword(Throwable failure) {
        Throwable cause = failure.getCause();
        return String.valueOf(failure.getMessage()).startsWith("NOAUTH")
                || Stream.of(failure.getSuppressed()).anyMatch(Connector::wantsPassword)
                || (cause != null && wantsPassword(cause));
    }

    private Reached reach(RedisURI server) {
        try (StatefulRedisConnection<String, String> link = client.connect(server)) {
            return new Reached(server, isInClusterMode(link));
        }
    }

    /** Every user may run {@code HELLO}, but a proxy may know only {@code INFO}. */
    private static boolean isInClusterMode(StatefulRedisConnection<String, String> link) {
        try {
            List<Object> greeting = link.sync().dispatch(CommandType.HELLO, new ArrayOutput<>(StringCodec.UTF8));
            return Collections.indexOfSubList(greeting, List.of("mode", "cluster")) >= 0;
        } catch (RedisCommandExecutionException unknown) {
            return link.sync().info().contains("cluster_enabled:1");
        }
    }
}
