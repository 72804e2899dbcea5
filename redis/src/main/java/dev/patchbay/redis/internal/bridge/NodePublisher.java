package dev.patchbay.redis.internal.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.patchbay.internal.model.Unavailable;
import dev.patchbay.redis.internal.connection.Connector;
import dev.patchbay.redis.internal.connection.Reconnecting;
import dev.patchbay.redis.internal.connection.RedisSettings;
import io.lettuce.core.api.StatefulRedisConnection;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** Publishes to the adapter's channels, pipelined and in order. While Redis is away a publish fails at once. */
final class NodePublisher extends Reconnecting<StatefulRedisConnection<byte[], byte[]>> {
    private static final long MAX_UNCONFIRMED_BYTES = 32 << 20;
    private static final int OVERHEAD_BYTES = 512;

    private final Connector connector;
    private final Duration timeout;
    private final AtomicLong unconfirmed = new AtomicLong();
    private volatile StatefulRedisConnection<byte[], byte[]> link;
    private boolean firstLinkTaken;

    NodePublisher(RedisSettings settings, Connector connector) {
        super("Publishing to Node through " + settings);
        this.connector = connector;
        this.timeout = settings.publishWait();
        this.link = connector.connect();
    }

    /** Gives the number of subscribers that got the message. */
    CompletableFuture<Long> publish(String channel, byte[] message) {
        long weight = (long) message.length + OVERHEAD_BYTES;
        if (unconfirmed.addAndGet(weight) > MAX_UNCONFIRMED_BYTES) {
            unconfirmed.addAndGet(-weight);
            return CompletableFuture.failedFuture(new Unavailable("Redis is behind with the bridge to Node"));
        }
        return link.async()
                .publish(channel.getBytes(UTF_8), message)
                .toCompletableFuture()
                .whenComplete((count, failure) -> unconfirmed.addAndGet(-weight))
                .copy()
                .orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS)
                .exceptionallyCompose(failure -> CompletableFuture.failedFuture(new Unavailable("Redis is away")));
    }

    void close() {
        stop();
        if (link.isOpen()) {
            link.close();
        }
    }

    @Override
    protected StatefulRedisConnection<byte[], byte[]> connect() {
        if (firstLinkTaken) {
            link = connector.connect();
        }
        firstLinkTaken = true;
        return link;
    }

    @Override
    protected void step(StatefulRedisConnection<byte[], byte[]> current) throws InterruptedException {
        current.sync().ping();
        Thread.sleep(250);
    }
}
