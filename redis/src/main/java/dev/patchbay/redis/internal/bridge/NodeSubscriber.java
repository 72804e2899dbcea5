package dev.patchbay.redis.internal.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.patchbay.internal.broker.LocalNode;
import dev.patchbay.redis.internal.connection.Connector;
import dev.patchbay.redis.internal.connection.Reconnecting;
import dev.patchbay.redis.internal.connection.RedisSettings;
import io.lettuce.core.pubsub.RedisPubSubAdapter;
import io.lettuce.core.pubsub.StatefulRedisPubSubConnection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * Listens to the adapter's channels for the namespaces that are in use. Node counts its peers by the subscribers of the
 * request channel, so a subscription is a promise to answer.
 */
final class NodeSubscriber extends Reconnecting<StatefulRedisPubSubConnection<byte[], byte[]>> {
    private static final int WAIT_MILLIS = 2_000;

    enum Channel {
        BROADCASTS,
        REQUESTS,
        RESPONSES
    }

    /** Takes a message, on Lettuce's thread. */
    interface Receiver {
        void receive(String namespace, Channel channel, byte[] message);
    }

    private record Interest(int count, CompletableFuture<Void> ready) {}

    private record Source(String namespace, Channel channel) {}

    private final Connector connector;
    private final NodeProtocol protocol;
    private final String uid;
    private final LocalNode node;
    private final Receiver receiver;
    private final Map<String, Interest> wanted = new ConcurrentHashMap<>();
    private final Map<String, Source> sources = new ConcurrentHashMap<>();
    private final Semaphore changes = new Semaphore(0);

    /** Owned by the subscriber's thread. */
    private final Set<String> subscribed = new HashSet<>();

    NodeSubscriber(
            RedisSettings settings,
            Connector connector,
            NodeProtocol protocol,
            String uid,
            LocalNode node,
            Receiver receiver) {
        super("Listening to Node through " + settings);
        this.connector = connector;
        this.protocol = protocol;
        this.uid = uid;
        this.node = node;
        this.receiver = receiver;
    }

    /** Completes when the namespace's messages will come, or after a short wait if Redis is away. */
    CompletableFuture<Void> listen(String namespace) {
        Interest interest = requireNonNull(wanted.compute(
                namespace,
                (name, old) -> old == null
                        ? new Interest(
                                1,
                                new CompletableFuture<Void>()
                                        .completeOnTimeout(null, WAIT_MILLIS, TimeUnit.MILLISECONDS))
                        : new Interest(old.count + 1, old.ready)));
        if (interest.count == 1) {
            changes.release();
        }
        return interest.ready;
    }

    void unlisten(String namespace) {
        wanted.computeIfPresent(
                namespace, (name, old) -> old.count == 1 ? null : new Interest(old.count - 1, old.ready));
    }

    @Override
    protected StatefulRedisPubSubConnection<byte[], byte[]> connect() {
        StatefulRedisPubSubConnection<byte[], byte[]> connection = connector.subscribe();
        subscribed.clear();
        sources.clear();
        connection.addListener(new RedisPubSubAdapter<>() {
            @Override
            public void message(byte[] channel, byte[] message) {
                Source source = sources.get(new String(channel, UTF_8));
                if (source != null) {
                    node.awaitRoom();
                    receiver.receive(source.namespace, source.channel, message);
                }
            }

            @Override
            public void message(byte[] pattern, byte[] channel, byte[] message) {
                message(pattern, message);
            }
        });
        return connection;
    }

    @Override
    protected void step(StatefulRedisPubSubConnection<byte[], byte[]> connection) throws InterruptedException {
        Map<String, Interest> now = Map.copyOf(wanted);
        now.forEach((namespace, interest) -> {
            if (subscribed.add(namespace)) {
                sources.put(pattern(namespace), new Source(namespace, Channel.BROADCASTS));
                channels(namespace).forEach((name, channel) -> sources.put(name, new Source(namespace, channel)));
                connection.sync().psubscribe(pattern(namespace).getBytes(UTF_8));
                connection.sync().subscribe(names(namespace));
            }
            interest.ready.complete(null);
        });
        for (String namespace : List.copyOf(subscribed)) {
            if (!now.containsKey(namespace)) {
                connection.sync().punsubscribe(pattern(namespace).getBytes(UTF_8));
                connection.sync().unsubscribe(names(namespace));
                sources.values().removeIf(source -> source.namespace.equals(namespace));
                subscribed.remove(namespace);
            }
        }
        if (!isConnected()) {
            // Pub/sub keeps nothing for a subscriber that was away.
            node.missedOutsideHistory(now::containsKey);
            return;
        }
        connection.sync().ping();
        changes.tryAcquire(250, TimeUnit.MILLISECONDS);
        changes.drainPermits();
    }

    private String pattern(String namespace) {
        return protocol.broadcasts(namespace).replaceAll("[\\\\*?\\[\\]]", "\\\\$0") + "*";
    }

    private Map<String, Channel> channels(String namespace) {
        return Map.of(
                protocol.requests(namespace),
                Channel.REQUESTS,
                protocol.responses(namespace),
                Channel.RESPONSES,
                protocol.responses(namespace) + uid + "#",
                Channel.RESPONSES);
    }

    private byte[][] names(String namespace) {
        return channels(namespace).keySet().stream()
                .map(name -> name.getBytes(UTF_8))
                .toArray(byte[][]::new);
    }
}
