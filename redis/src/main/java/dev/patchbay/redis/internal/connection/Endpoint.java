package dev.patchbay.redis.internal.connection;

import io.lettuce.core.RedisURI;
import io.lettuce.core.SslOptions;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Where Redis is, and what it takes to be let in. Immutable.
 *
 * @param seeds one address, or several nodes of a Redis Cluster
 * @param tls sets the certificates for the addresses that use TLS
 */
public record Endpoint(List<RedisURI> seeds, Consumer<SslOptions.Builder> tls) {
    private static final Pattern WITH_HOSTS = Pattern.compile("(rediss?://(?:[^/?#]*@)?)([^/?#]+)(.*)");

    /** Throws an exception that may show the password if this is no Redis URL. */
    public static Endpoint parse(String url) {
        Matcher parts = WITH_HOSTS.matcher(url);
        if (!parts.matches()) {
            return of(List.of(RedisURI.create(url)));
        }
        return of(Stream.of(parts.group(2).split(",", -1))
                .map(host -> RedisURI.create(parts.group(1) + host + parts.group(3)))
                .toList());
    }

    public static Endpoint of(List<RedisURI> seeds) {
        for (RedisURI seed : seeds) {
            seed.setTimeout(Connector.COMMAND_TIMEOUT);
            seed.getSentinels().forEach(sentinel -> sentinel.setTimeout(Connector.COMMAND_TIMEOUT));
        }
        return new Endpoint(List.copyOf(seeds), options -> {});
    }

    public boolean hasSentinels() {
        return !seeds.get(0).getSentinels().isEmpty();
    }

    public Endpoint withTls(Consumer<SslOptions.Builder> more) {
        return new Endpoint(seeds, tls.andThen(more));
    }

    public Endpoint withSentinelCredentials(Consumer<RedisURI> signIn) {
        RedisURI master = seeds.get(0);
        RedisURI.Builder watched = RedisURI.builder(master).withSentinelMasterId(master.getSentinelMasterId());
        for (RedisURI sentinel : master.getSentinels()) {
            RedisURI copy = RedisURI.builder(sentinel).build();
            signIn.accept(copy);
            watched.withSentinel(copy);
        }
        return new Endpoint(List.of(watched.build()), tls);
    }

    /** Without credentials. */
    @Override
    public String toString() {
        if (hasSentinels()) {
            return "the Redis that Sentinel calls " + seeds.get(0).getSentinelMasterId();
        }
        return seeds.stream()
                .map(seed -> seed.getHost() + ":" + seed.getPort())
                .collect(Collectors.joining(",", "Redis at ", ""));
    }
}
