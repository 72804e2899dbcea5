package dev.patchbay.redis.internal.connection;

import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisException;
import io.lettuce.core.RedisURI;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.cluster.SlotHash;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Finds the master of a slot in a Redis Cluster, by asking any seed or any node that was in it last. Thread-safe. */
final class Shards {
    private record Address(String host, int port) {}

    private final RedisClient client;
    private final RedisURI template;
    private final List<Address> seeds;
    private final Set<Address> failed = ConcurrentHashMap.newKeySet();
    private volatile Set<Address> known;

    Shards(RedisClient client, List<RedisURI> seeds) {
        this.client = client;
        this.template = seeds.get(0);
        this.seeds = seeds.stream()
                .map(seed -> new Address(seed.getHost(), seed.getPort()))
                .toList();
        this.known = Set.copyOf(this.seeds);
    }

    /** Asks each time, because a new connection is mostly wanted when a slot has moved or its shard has failed over. */
    RedisURI masterOf(String key) {
        RuntimeException failure = new IllegalStateException("no shard of the Redis Cluster holds the slot of " + key);
        for (Address asked : inOrderOfAsking()) {
            try (StatefulRedisConnection<String, String> link = client.connect(uriOf(asked))) {
                Address master = read(link.sync().clusterSlots(), SlotHash.getSlot(key), asked);
                failed.remove(asked);
                if (master != null) {
                    return uriOf(master);
                }
            } catch (RedisException unusable) {
                failed.add(asked);
                failure = unusable;
            }
        }
        throw failure;
    }

    /** By chance, so that one node with an outdated view cannot mislead for ever. */
    private List<Address> inOrderOfAsking() {
        List<Address> order = new ArrayList<>(known);
        Collections.shuffle(order);
        order.sort(Comparator.comparing(Set.copyOf(failed)::contains));
        return order;
    }

    /** Each range is its first and last slot, its master and its replicas. */
    private @Nullable Address read(List<Object> ranges, int slot, Address asked) {
        Set<Address> all = new HashSet<>(seeds);
        Address master = null;
        for (Object range : ranges) {
            List<?> parts = (List<?>) range;
            parts.subList(2, parts.size()).forEach(node -> all.add(addressOf(node, asked)));
            if ((Long) parts.get(0) <= slot && slot <= (Long) parts.get(1)) {
                master = addressOf(parts.get(2), asked);
            }
        }
        if (master != null) {
            known = all;
            failed.retainAll(all);
        }
        return master;
    }

    /** A node without a host is on the one that was asked. */
    private static Address addressOf(Object node, Address asked) {
        List<?> parts = (List<?>) node;
        String host = parts.get(0) instanceof String named && !named.isEmpty() ? named : asked.host;
        return new Address(host, ((Long) parts.get(1)).intValue());
    }

    private RedisURI uriOf(Address node) {
        return RedisURI.builder(template)
                .withHost(node.host)
                .withPort(node.port)
                .build();
    }
}
