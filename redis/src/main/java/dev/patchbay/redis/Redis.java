package dev.patchbay.redis;

import dev.patchbay.Cluster;
import dev.patchbay.redis.internal.RedisCluster;
import java.nio.file.Path;
import java.time.Duration;

/**
 * The settings of a cluster on Redis 7 or later. Immutable: each change gives a new one.
 *
 * <pre>{@code
 * app.cluster(Redis.at("redis://:password@cache:6379"));
 * }</pre>
 */
public interface Redis extends Cluster {
    /**
     * A single Redis ({@code redis://}), one behind TLS ({@code rediss://}), one that Sentinel watches
     * ({@code redis-sentinel://host:26379,other:26379#master}), or some nodes of a Redis Cluster
     * ({@code redis://host:6379,other:6379}), of which one must be up.
     *
     * @throws IllegalArgumentException if this is no such URL
     */
    static Redis at(String url) {
        return RedisCluster.at(url);
    }

    /** What every key begins with, so that several applications can share a Redis. The default is {@code patchbay}. */
    Redis prefix(String prefix);

    /**
     * Spreads the namespaces over this many hash slots, and so over the shards of a Redis Cluster. The default is 1.
     * Each costs a node two connections. All nodes must agree, and a change needs a new {@link #prefix}.
     */
    Redis partitions(int count);

    /** Trusts the certificates in this PEM file, in place of the JDK's. */
    Redis trust(Path certificates);

    /** Shows this certificate to a Redis that asks for one. Both are PEM files, and the key is unencrypted PKCS #8. */
    Redis clientCertificate(Path chain, Path key);

    /**
     * Signs in to the Sentinels with credentials of their own. The user is {@code default} if they only have a password.
     * Without this, Sentinels that ask get the credentials in the URL.
     */
    Redis sentinelLogin(String user, String password);

    /** How long a publish waits for a Redis that is away before it fails. The default is 5 seconds. */
    Redis publishTimeout(Duration timeout);

    /** How long a node may be silent before the others count it as dead. The default is 10 seconds. */
    Redis nodeTimeout(Duration timeout);

    /** Also makes this node a peer of {@code @socket.io/redis-adapter} 8 servers and their emitters. */
    default Redis bridgeToNode() {
        return bridgeToNode("socket.io");
    }

    /** As {@link #bridgeToNode()}, for adapters with their own {@code key} option. */
    Redis bridgeToNode(String key);
}
